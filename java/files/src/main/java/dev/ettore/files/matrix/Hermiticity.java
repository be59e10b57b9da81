package dev.ettore.files.matrix;

import dev.ettore.files.InputException;
import dev.ettore.files.text.Remarks;

/** Tells a matrix that is Hermitian but for the precision that it was saved in from one that is not. */
public final class Hermiticity {
    /** Chosen, to let a matrix pass that was printed with six digits. */
    private static final double SAVED_PRECISION = 1e-5;

    /** The rounding of single and of double precision, beside the largest entry. */
    private static final double SINGLE_ROUNDING = 1e-6;

    private static final double DOUBLE_ROUNDING = 1e-14;

    private final Matrix matrix;
    private final String file;

    /** By row, the largest entry off the diagonal. */
    private final double[] strongest;

    private double largest;

    /** The largest entries above and below the diagonal. */
    private double above;

    private double below;

    private Hermiticity(Matrix matrix, String file) {
        this.matrix = matrix;
        this.file = file;
        strongest = new double[matrix.size];
        matrix.forEach((i, j) -> {
            double size = matrix.magnitude(i, j);
            largest = Math.max(largest, size);
            if (i == j) return;
            strongest[i] = Math.max(strongest[i], size);
            strongest[j] = Math.max(strongest[j], size);
            if (i < j) above = Math.max(above, size);
            else below = Math.max(below, size);
        });
    }

    /** For correlations, whose scale is 1 throughout, so that a small mismatch has a small effect. */
    public static Matrix ofCorrelations(Matrix matrix, String file) {
        Hermiticity test = new Hermiticity(matrix, file);
        matrix.forEach((i, j) -> {
            if (matrix.mismatch(i, j) > SAVED_PRECISION * test.largest) throw test.refusal(i, j);
        });
        return matrix.hermitianPart();
    }

    /** For energies. A weak hop matters at long times, so each is held to the hops around it, and a high wall hides nothing. */
    public static Matrix ofEnergies(Matrix matrix, String file, Remarks remarks) {
        Hermiticity test = new Hermiticity(matrix, file);
        matrix.forEach((i, j) -> test.check(i, j, remarks));
        return matrix.hermitianPart();
    }

    private void check(int i, int j, Remarks remarks) {
        double mismatch = matrix.mismatch(i, j);
        if (mismatch <= DOUBLE_ROUNDING * largest) return;
        if (i != j && Math.min(above, below) == 0) throw refusal(i, j);
        double around = i == j ? Math.max(strongest[i], matrix.magnitude(i, i)) : Math.min(strongest[i], strongest[j]);
        if (mismatch <= SAVED_PRECISION * around) return;
        if (mismatch > SINGLE_ROUNDING * largest || Math.min(matrix.magnitude(i, j), matrix.magnitude(j, i)) == 0)
            throw refusal(i, j);
        remarks.warn(
                file
                        + " is Hermitian only beside its largest entry; the small entries were averaged with their mirror images");
    }

    private InputException refusal(int i, int j) {
        String cure = i != j && Math.min(above, below) == 0 ? "; fill both triangles" : "";
        return new InputException(
                file,
                "the matrix is not Hermitian at row " + Math.min(i, j) + ", column " + Math.max(i, j)
                        + " (counted from 0)" + cure);
    }
}
