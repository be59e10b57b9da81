package dev.ettore.method.series.error;

/**
 * What is known of one {@code T_k}.
 *
 * @param deviation the standard error from sampling
 * @param systematic the error from quadrature
 * @param envelope the integral of the integrand's magnitude, which cannot pass through zero by accident as the value can
 */
public record Term(double value, double deviation, double systematic, double envelope) {
    public static Term exact(double value) {
        return new Term(value, 0, 0, Math.abs(value));
    }

    /** The sum with an independent term. */
    public Term plus(Term other) {
        return new Term(
                value + other.value,
                Math.sqrt(deviation * deviation + other.deviation * other.deviation),
                systematic + other.systematic,
                envelope + other.envelope);
    }

    public Term times(double factor) {
        double size = Math.abs(factor);
        return new Term(value * factor, deviation * size, systematic * size, envelope * size);
    }
}
