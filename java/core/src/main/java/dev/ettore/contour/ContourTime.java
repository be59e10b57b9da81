package dev.ettore.contour;

/** A point z of the contour. One contour holds times of one sign: for negative ones, it runs into the past and returns. */
public record ContourTime(Branch branch, double time) {
    /** Whether the contour reaches this point after the other, so that {@code T_C} puts its operator to the left. */
    public boolean isAfter(ContourTime other) {
        if (branch != other.branch) return branch.compareTo(other.branch) > 0;
        return branch == Branch.FORWARD ? other.isShortOf(time) : isShortOf(other.time);
    }

    /** Whether it is nearer to 0 than this time. Then its own branch says how it stands to a point there, on either branch. */
    public boolean isShortOf(double other) {
        return Math.abs(time) < Math.abs(other);
    }
}
