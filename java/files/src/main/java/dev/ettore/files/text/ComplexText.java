package dev.ettore.files.text;

import dev.ettore.files.InputException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hipparchus.complex.Complex;

/** Real and complex numbers as Python, MATLAB, Julia and Mathematica write them. */
public final class ComplexText {
    private static final Pattern IMAGINARY =
            Pattern.compile("(.*?)((?:^|(?<![eEdD])[+-])(?:[^ijIJ*+-]|(?<=[eEdD])[+-])++)\\*?(?:im|[ijIJ])");
    private static final int MAX_LENGTH = 100;

    private ComplexText() {}

    public static Complex read(String field, Function<String, InputException> fault) {
        boolean bracketed = field.startsWith("(") && field.endsWith(")");
        String text = bracketed ? field.substring(1, field.length() - 1).replace("+-", "-") : field;
        if (text.length() <= MAX_LENGTH && !text.isEmpty() && "ijIJm".indexOf(text.charAt(text.length() - 1)) >= 0) {
            // Julia writes the exponent of a single-precision number with f.
            Matcher parts = IMAGINARY.matcher(text.endsWith("im") ? text.replace('f', 'e') : text);
            if (parts.matches())
                return new Complex(
                        parts.group(1).isEmpty() ? 0 : Lines.real(parts.group(1), fault),
                        Lines.real(parts.group(2), fault));
        }
        double value = Lines.real(text, fault);
        if (bracketed && value != 0 && !text.startsWith("-") && !text.startsWith("+"))
            throw fault.apply(
                    Text.quote(field) + " is in brackets, which in a spreadsheet mean a minus; write it with its sign");
        return new Complex(value);
    }

    /** Whether this is meant as a number, and not as a label such as {@code 2p}. */
    public static boolean isWellFormed(String field) {
        if (field.matches("(?i)\\(.*|[+-]?(nan|inf).{0,5}")) return true;
        try {
            read(field, reason -> new InputException("", reason));
            return true;
        } catch (InputException e) {
            return false;
        }
    }
}
