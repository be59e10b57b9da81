package dev.ettore.method;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/**
 * The forecast that a run will miss its target.
 *
 * @param cause why, and what to try
 * @param reach the longest time at which the target should be met within the time limit, or 0 if none was found
 * @param alternative a clause that names another way, or nothing
 */
public record Shortfall(String cause, double reach, String alternative) {
    public Shortfall(String cause, double reach) {
        this(cause, reach, "");
    }

    /** The cause and the reach as one sentence. */
    public String advice() {
        if (reach == 0) return cause + alternative;
        String time = rounded(reach, new MathContext(3, RoundingMode.DOWN));
        return cause + "; the target can be met up to about time " + time + alternative;
    }

    /** A rough duration, such as "3 min". */
    public static String duration(double seconds) {
        MathContext rough = new MathContext(2);
        if (seconds < 120) return rounded(Math.ceil(seconds), rough) + " s";
        if (seconds < 7200) return rounded(seconds / 60, rough) + " min";
        return seconds < 2e5 ? rounded(seconds / 3600, rough) + " h" : rounded(seconds / 86_400, rough) + " days";
    }

    private static String rounded(double value, MathContext digits) {
        return BigDecimal.valueOf(value).round(digits).stripTrailingZeros().toPlainString();
    }
}
