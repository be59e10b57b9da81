package dev.ettore.method;

/**
 * The error that a series must reach.
 *
 * @param averaging by how much its noise will shrink when it is averaged with others
 */
public record Goal(double error, double averaging) {
    public boolean isMetBy(double statistical, double truncation) {
        return statistical / averaging + truncation <= error;
    }

    public Goal times(double factor) {
        return new Goal(error * factor, averaging);
    }
}
