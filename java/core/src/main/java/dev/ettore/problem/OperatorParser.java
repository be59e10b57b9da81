package dev.ettore.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads OpenFermion's operator text, in one pass. */
final class OperatorParser {
    private static final int MAX_TERMS = 1_000_000;
    private static final int MAX_FACTORS = 4096;
    private static final Pattern HEADER = Pattern.compile("\\s*+([A-Za-z]{0,20}Operator) ?:", Pattern.CASE_INSENSITIVE);
    private static final Pattern NUMBER = Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eEdD][+-]?\\d++)?");
    private static final Pattern INDEX = Pattern.compile("\\d++");
    private static final Pattern NOT_FINITE = Pattern.compile("nan|inf", Pattern.CASE_INSENSITIVE);
    /** A bracket holds a coefficient, and not Majoranas, when a product follows it. */
    private static final Pattern BRACKETED_NUMBER = Pattern.compile("\\([^(),]{1,200}+\\)[ \\t]*+\\*?[ \\t]*+[(\\[]");

    /** What {@code str} makes of an InteractionOperator: on each line, pairs of a mode and an action, and then a value. */
    private static final Pattern TENSOR_LINES =
            Pattern.compile("\\s*+(\\(\\)[^\\n\\[,]{1,200}+\\s*+(\\z|(?=\\(\\())|(?=\\(\\(\\d))");

    private final String text;
    private final Matcher matcher;
    private int at;

    OperatorParser(String text) {
        this.text = text.replace('\u2212', '-').replace('\u00A0', ' ');
        matcher = NUMBER.matcher(this.text);
    }

    Operator operator() {
        if (sees(HEADER)) {
            String kind = matcher.group(1);
            if (!kind.equalsIgnoreCase("FermionOperator") && !kind.equalsIgnoreCase("MajoranaOperator")) {
                throw fault("this is a " + kind + "; give a FermionOperator or a MajoranaOperator");
            }
            at = matcher.end();
        }
        if (text.substring(at).strip().equals("0")) return Operator.ZERO;
        if (sees(TENSOR_LINES)) return tensorLines();
        requireFewTerms();
        List<Operator.Term> terms = new ArrayList<>();
        do {

            terms.add(term());
            if (peek() != '+' && peek() != '-' && at < text.length())
                throw fault("expected '+' between terms, but found " + found());
        } while (at < text.length());
        return new Operator(terms);
    }

    private Operator tensorLines() {
        List<Operator.Term> terms = new ArrayList<>();
        while (peek() != 0) {
            if (terms.size() == MAX_TERMS) throw fault("there are more terms than the limit of " + MAX_TERMS);
            expect('(');
            List<Operator.Symbol> factors = new ArrayList<>();
            while (!takes(')')) {
                if (factors.size() == MAX_FACTORS)
                    throw fault("a term has more factors than the limit of " + MAX_FACTORS);
                expect('(');
                int mode = index(true);
                expect(',');
                boolean creates = takes('1');
                if (!creates) expect('0');
                factors.add(new Operator.Symbol(creates ? Operator.Kind.CREATE : Operator.Kind.ANNIHILATE, mode));
                expect(')');
                if (peek() != ')') expect(',');
            }
            double[] value = new double[2];
            if (takes('(')) bracketed(value);
            else addNumber(signs(), value);
            terms.add(new Operator.Term(value[0] + 0.0, value[1] + 0.0, factors));
        }
        return new Operator(terms);
    }

    private void expect(char wanted) {
        if (!takes(wanted))
            throw fault("expected '" + wanted + "' in a line such as ((0, 1), (2, 0)) -1.0, but found " + found());
    }

    /** The rest of a number after its opening bracket. */
    private void bracketed(double[] sum) {
        addNumber(signs(), sum);
        if (peek() == '+' || peek() == '-') addNumber(signs(), sum);
        if (!takes(')')) throw fault("expected ')' after the coefficient, but found " + found());
    }

    /** Counts brackets before anything is built. A round one ends a product, and not a coefficient, when a sign follows. */
    private void requireFewTerms() {
        int products = 0;
        char previous = ' ';
        for (int i = 0; i < text.length(); i++) {
            char next = text.charAt(i);
            if ((previous == ']' || previous == ')') && (next == '+' || next == '-') && ++products == MAX_TERMS) {
                at = i;
                throw fault("there are more terms than the limit of " + MAX_TERMS);
            }
            if (next > ' ') previous = next;
        }
    }

    private Operator.Term term() {
        double sign = signs();
        double[] coefficient = {1, 0};
        if (peek() == '(' && sees(BRACKETED_NUMBER)) {
            at++;
            coefficient[0] = 0;
            bracketed(coefficient);
        } else if (peek() != '(' && peek() != '[') {
            coefficient[0] = 0;
            addNumber(1, coefficient);
        }
        takes('*');
        return new Operator.Term(sign * coefficient[0] + 0.0, sign * coefficient[1] + 0.0, product());
    }

    private double signs() {
        double sign = 1;
        for (char next = peek(); next == '+' || next == '-'; next = peek()) {
            sign = next == '-' ? -sign : sign;
            at++;
        }
        return sign;
    }

    private void addNumber(double sign, double[] sum) {
        if (sees(NOT_FINITE)) throw fault("a coefficient must be finite, not NaN or infinity");
        if (!sees(NUMBER)) throw fault("expected a term such as 0.5 [2^ 0] or 1j (0, 1), but found " + found());
        double value =
                sign * Double.parseDouble(matcher.group().replace('d', 'e').replace('D', 'e'));
        if (Math.abs(value) > 1e29) throw fault("this coefficient is too large");
        at = matcher.end();
        if (text.startsWith(",", at)) throw fault("this looks like a decimal comma; write a decimal point");
        boolean imaginary = text.regionMatches(true, at, "j", 0, 1);
        if (imaginary) at++;
        sum[imaginary ? 1 : 0] += value;
    }

    private List<Operator.Symbol> product() {
        boolean majorana = takes('(');
        if (!majorana && !takes('[')) throw fault("expected '[' or '(' after the coefficient, but found " + found());
        List<Operator.Symbol> factors = new ArrayList<>();
        while (!takes(majorana ? ')' : ']')) {
            if (factors.size() == MAX_FACTORS) throw fault("a term has more factors than the limit of " + MAX_FACTORS);
            int index = index(majorana);
            Operator.Kind kind =
                    majorana ? Operator.Kind.MAJORANA : takes('^') ? Operator.Kind.CREATE : Operator.Kind.ANNIHILATE;
            factors.add(new Operator.Symbol(kind, index));
            if (majorana && !takes(',') && peek() != ')') throw fault("expected ',' or ')', but found " + found());
        }
        return factors;
    }

    private int index(boolean majorana) {
        if ("XYZ".indexOf(peek()) >= 0)
            throw fault("this is a QubitOperator; give the fermion operator that it was made from");
        if (!sees(INDEX))
            throw fault("expected an index from 0 or '" + (majorana ? ')' : ']') + "', but found " + found());
        if (matcher.end() - at > 9) throw fault("this index is too large");
        at = matcher.end();
        return Integer.parseInt(matcher.group());
    }

    private boolean sees(Pattern pattern) {
        return matcher.usePattern(pattern).region(at, text.length()).lookingAt();
    }

    /** The next character after white space and comments, or 0 at the end. */
    private char peek() {
        for (boolean comment = false; at < text.length(); at++) {
            char next = text.charAt(at);
            comment = next == '#' || (comment && next != '\n');
            if (!comment && !Character.isWhitespace(next)) return next;
        }
        return 0;
    }

    private boolean takes(char expected) {
        if (peek() != expected) return false;
        at++;
        return true;
    }

    private String found() {
        return at == text.length() ? "the end of the text" : "'" + Character.toString(text.codePointAt(at)) + "'";
    }

    private ProblemException fault(String reason) {
        long line = text.substring(0, at).chars().filter(c -> c == '\n').count() + 1;
        return new ProblemException("line " + line + ", column " + (at - text.lastIndexOf('\n', at - 1)), reason);
    }
}
