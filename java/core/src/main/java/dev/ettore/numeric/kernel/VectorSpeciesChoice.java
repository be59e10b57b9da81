package dev.ettore.numeric.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** The vector shape of every kernel: the CPU's own, up to 512 bits.
 *
 * <p>No method of a kernel takes or returns a vector. Once the JIT stopped inlining it, every vector would be allocated.
 */
public final class VectorSpeciesChoice {
    public static final VectorSpecies<Double> DOUBLES =
            DoubleVector.SPECIES_PREFERRED.length() > 8 ? DoubleVector.SPECIES_512 : DoubleVector.SPECIES_PREFERRED;
    private static final VectorShape SHAPE = DOUBLES.vectorShape();
    static final VectorSpecies<Float> FLOATS = VectorSpecies.of(float.class, SHAPE);
    static final VectorSpecies<Long> LONGS = VectorSpecies.of(long.class, SHAPE);

    private VectorSpeciesChoice() {}
}
