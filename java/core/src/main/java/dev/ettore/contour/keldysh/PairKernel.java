package dev.ettore.contour.keldysh;

import static dev.ettore.numeric.kernel.Lanes.LANES;

import dev.ettore.numeric.Backend;

/**
 * The last two vertices of a {@link RealTree}, summed over all their places x (the earlier) and y.
 *
 * <p>Let m be the matrix on x, y and the observable o once every earlier vertex is eliminated, and P the anticommutators. On the
 * branch {@code b = ±1} of x, its row gains {@code b P} and its column loses it. {@link #close} computes
 *
 * <pre>
 * Σ_xy v_x v_y 2 P_yo Σ_b b · (m_xx m_yy − m_yx m_xy) · (m_xx (m_yo − m_oy) − m_yx m_xo + m_ox m_xy)
 * </pre>
 *
 * where v is a vertex's coefficient. The first bracket is the determinant of the spin that is not observed. The second is that of
 * the observed spin, already summed over the two branches of y.
 */
public interface PairKernel {
    static PairKernel of(Backend backend) {
        return backend.hasVectors() ? new VectorPairKernel() : new PlainPairKernel();
    }

    /** The doubles that one place takes in {@link Pairs#places}: five runs, which start at the offsets below. */
    int PLACE = 5 * LANES;

    /** With w the vertex just before x, and z this place: {@code −m_wz / m_ww} and {@code m_zw}. Their product is what eliminating w adds. */
    int ROW = 0;

    int COLUMN = LANES;

    /** Once w is eliminated: {@code m_zz}, {@code m_zo + m_oz} and {@code m_zo − m_oz}. */
    int DIAGONAL = 2 * LANES;

    int SUM = 3 * LANES;
    int DIFFERENCE = 4 * LANES;

    /** The places of the earlier vertex and then those of the later one, and their pairs by earlier and later. */
    final class Pairs {
        public final int earlier;
        public final int later;
        public final double[] places;

        /** By x: {@code v_x} and {@code P_xo}. */
        public final double[] couplings;

        public final double[] observableLinks;

        /** By y: {@code v_y P_yo}. */
        public final double[] laterFactors;

        /** By x and y: {@code P_xy}, and the runs of {@code m_xy} and {@code m_yx} before w is eliminated. */
        public final double[] links;

        public final double[] entries;

        /** Before w is eliminated: {@code m_wz}, {@code m_zw}, {@code m_zz}, {@code m_zo} and {@code m_oz}, in the five runs of each z. */
        public final double[] before;

        /** The runs of {@code −1 / m_ww}, {@code m_wo} and {@code m_ow}. */
        public final double[] inverses = new double[LANES];

        public final double[] observableRow = new double[LANES];
        public final double[] observableColumn = new double[LANES];

        public Pairs(int earlier, int later) {
            this.earlier = earlier;
            this.later = later;
            places = new double[(earlier + later) * PLACE];
            before = new double[places.length];
            couplings = new double[earlier];
            observableLinks = new double[earlier];
            laterFactors = new double[later];
            links = new double[earlier * later];
            entries = new double[2 * links.length * LANES];
        }
    }

    /**
     * Eliminates w on one branch, for the place z at {@code at}: {@code m_ij ← m_ij − m_iw m_wj / m_ww}.
     *
     * @param link {@code b P_wz}, as {@code observableLink} is {@code b P_wo}
     */
    void eliminate(Pairs pairs, int at, double link, double observableLink);

    /** Adds the sum to each lane. */
    void close(Pairs pairs, double[] sum);
}
