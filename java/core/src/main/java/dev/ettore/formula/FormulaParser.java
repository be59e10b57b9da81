package dev.ettore.formula;

import com.ezylang.evalex.config.ExpressionConfiguration;
import com.ezylang.evalex.config.FunctionDictionaryIfc;
import com.ezylang.evalex.config.MapBasedFunctionDictionary;
import com.ezylang.evalex.functions.basic.AbsFunction;
import com.ezylang.evalex.functions.basic.MaxFunction;
import com.ezylang.evalex.operators.OperatorIfc;
import com.ezylang.evalex.parser.ASTNode;
import com.ezylang.evalex.parser.ParseException;
import com.ezylang.evalex.parser.ShuntingYardConverter;
import com.ezylang.evalex.parser.Token;
import com.ezylang.evalex.parser.Tokenizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns text into an {@link Expression}. EvalEx finds its syntax tree, and is never asked to evaluate anything. */
public final class FormulaParser {
    private static final int MAX_LENGTH = 1000;
    private static final int MAX_NESTING = 32;
    private static final Pattern FOREIGN = Pattern.compile("[^0-9a-z_.,()+*/^ -]|(?<![\\w.])0x");
    private static final Pattern CALL = Pattern.compile("(?<![\\w.])([a-z_]\\w*+) *+\\(");

    private static final Map<String, Operation> FUNCTIONS = Arrays.stream(Operation.values())
            .filter(operation -> operation.compareTo(Operation.MIN) >= 0)
            .collect(Collectors.toMap(operation -> operation.name().toLowerCase(Locale.ROOT), operation -> operation));

    /** With a sign and a power of one rank, both from the right, {@code -u^2} is {@code -(u^2)} and {@code 2^-u} can be read. */
    private static final ExpressionConfiguration SYNTAX = ExpressionConfiguration.builder()
            .functionDictionary(functions())
            .powerOfPrecedence(OperatorIfc.OPERATOR_PRECEDENCE_UNARY)
            .implicitMultiplicationAllowed(false)
            .arraysAllowed(false)
            .structuresAllowed(false)
            .build();

    /** Makes the exception for a fault at a column, counted from 1. */
    public interface Faults {
        RuntimeException at(int column, String reason);
    }

    /** What lies between two brackets, or the whole text, with the places of the commas that are in no deeper bracket. */
    private record Bracket(String text, int start, int end, List<Integer> commas) {
        /** Two whole numbers with a comma between, and the {@code *} or {@code /} that would make a coefficient of them. */
        private static final Pattern COMMA_IN_NUMBER =
                Pattern.compile("(?<![\\w.])(?<![\\d.]e[+-])(\\d++)(?=,(\\d++)(?!\\.) *+([*/])?)");

        static List<Bracket> allIn(String text) {
            return IntStream.rangeClosed(0, text.length())
                    .filter(start -> start == 0 || text.charAt(start - 1) == '(')
                    .mapToObj(start -> from(text, start))
                    .toList();
        }

        private static Bracket from(String text, int start) {
            List<Integer> commas = new ArrayList<>();
            int end = start;
            for (int depth = 0; end < text.length(); end++) {
                if (text.charAt(end) == '(') depth++;
                if (text.charAt(end) == ')' && --depth < 0) break;
                if (text.charAt(end) == ',' && depth == 0) commas.add(end);
            }
            return new Bracket(text, start, end, commas);
        }

        boolean takesSeveral() {
            return text.substring(0, start).matches(".*(min|max) *+\\(");
        }

        Stream<MatchResult> commasInNumbers() {
            return COMMA_IN_NUMBER.matcher(text).results().filter(number -> commas.contains(number.end(1)));
        }

        /** Both readings parse, so it takes two signs: {@code min(1, 0,5*t)} has all three, and {@code max(0,1-t, t-2)} has one. */
        boolean isDecimal(MatchResult number) {
            if (number.group(2).matches("0\\d++")) return true;
            if (commas.size() < 2) return false;
            boolean othersAreSpaced = commas.stream().anyMatch(comma -> text.startsWith(", ", comma));
            boolean isCoefficient = number.group(3) != null;
            boolean leavesIdleArgument = constantArguments() > 1;
            return othersAreSpaced
                    ? isCoefficient || leavesIdleArgument
                    : isCoefficient && leavesIdleArgument && number.group(1).equals("0");
        }

        private long constantArguments() {
            return IntStream.rangeClosed(0, commas.size())
                    .mapToObj(i -> text.substring(
                            i == 0 ? start : commas.get(i - 1) + 1, i == commas.size() ? end : commas.get(i)))
                    .filter(argument -> !argument.matches(".*\\b[txyzb]\\b.*"))
                    .count();
        }
    }

    private final Faults faults;

    private FormulaParser(Faults faults) {
        this.faults = faults;
    }

    /** Only the number of a function's arguments matters to the parser. */
    private static FunctionDictionaryIfc functions() {
        FunctionDictionaryIfc functions = new MapBasedFunctionDictionary();
        FUNCTIONS.forEach((name, operation) ->
                functions.addFunction(name, operation.arguments == 1 ? new AbsFunction() : new MaxFunction()));
        return functions;
    }

    public static Expression parse(String written, Faults faults) {
        if (written.length() > MAX_LENGTH)
            throw faults.at(MAX_LENGTH + 1, "the formula is longer than the limit of " + MAX_LENGTH + " characters");
        String text = normalised(written);
        FormulaParser parser = new FormulaParser(faults);
        parser.screen(text);
        try {
            List<Token> tokens = new Tokenizer(text, SYNTAX).parse();
            parser.requireOperators(tokens);
            return parser.expression(new ShuntingYardConverter(text, tokens, SYNTAX).toAbstractSyntaxTree());
        } catch (ParseException e) {
            throw faults.at(
                    Math.max(1, e.getStartPosition()),
                    "the formula is malformed: "
                            + String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT));
        }
    }

    /** Each change keeps the columns. */
    private static String normalised(String written) {
        return written.toLowerCase(Locale.ROOT)
                .replace("**", "^ ")
                .replace('\u2212', '-')
                .replaceAll("[\\s\u00a0]", " ")
                .replaceAll("(?<=[\\d.])d(?=[+-]?\\d)", "e");
    }

    /** Whether a formula that parses would also parse with a point for one of its commas, as {@code min(t,1,5)} would. */
    public static boolean mayHoldDecimalComma(String written) {
        String text = normalised(written);
        return Bracket.allIn(text).stream()
                .anyMatch(bracket -> bracket.commas.size() > 1
                        && bracket.commasInNumbers().findAny().isPresent());
    }

    private void screen(String text) {
        Matcher foreign = FOREIGN.matcher(text);
        if (foreign.find()) throw faults.at(foreign.start() + 1, "a formula cannot hold '" + foreign.group() + "'");
        for (Matcher call = CALL.matcher(text); call.find(); ) {
            if (!FUNCTIONS.containsKey(call.group(1)))
                throw faults.at(
                        call.start() + 1,
                        "there is no function '" + call.group(1) + "' (known: "
                                + String.join(", ", new TreeSet<>(FUNCTIONS.keySet())) + ")");
        }
        int depth = 0;
        for (int i = 0; i < text.length(); i++) {
            depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
            if (depth > MAX_NESTING)
                throw faults.at(i + 1, "the brackets nest deeper than the limit of " + MAX_NESTING);
        }
        Bracket.allIn(text).forEach(this::screenCommas);
    }

    private void screenCommas(Bracket bracket) {
        if (!bracket.takesSeveral() && !bracket.commas.isEmpty())
            throw faults.at(
                    bracket.commas.getFirst() + 1,
                    "the formula is malformed: a comma parts only the arguments of min and max; for a decimal comma, write a point");
        bracket.commasInNumbers().filter(bracket::isDecimal).findFirst().ifPresent(number -> {
            throw faults.at(
                    number.end(1) + 1,
                    "'" + number.group(1) + "," + number.group(2)
                            + "' looks like a decimal comma; write a point, or a space after the comma if it parts two arguments");
        });
    }

    /** Values and operators must alternate. The converter alone would take {@code + 1 2} for a sum. */
    private void requireOperators(List<Token> tokens) {
        boolean afterValue = false;
        for (Token token : tokens) {
            boolean needsValue =
                    switch (token.getType()) {
                        case INFIX_OPERATOR, BRACE_CLOSE, COMMA -> true;
                        default -> false;
                    };
            if (needsValue != afterValue)
                throw fault(
                        token,
                        (needsValue ? "a value" : "an operator, such as *,") + " is missing before '" + token.getValue()
                                + "'");
            afterValue = switch (token.getType()) {
                case NUMBER_LITERAL, VARIABLE_OR_CONSTANT, BRACE_CLOSE -> true;
                default -> false;
            };
        }
        if (!afterValue && !tokens.isEmpty()) throw fault(tokens.getLast(), "the formula ends before its last value");
    }

    private RuntimeException fault(Token token, String reason) {
        return faults.at(token.getStartPosition(), reason);
    }

    private Expression expression(ASTNode node) {
        Token token = node.getToken();
        List<Expression> arguments = new ArrayList<>();
        for (ASTNode argument : node.getParameters()) arguments.add(expression(argument));
        return switch (token.getType()) {
            case NUMBER_LITERAL -> number(token);
            case VARIABLE_OR_CONSTANT -> variable(token);
            case PREFIX_OPERATOR -> signed(token, arguments.getFirst());
            case FUNCTION -> call(token, arguments);
            default ->
                switch (token.getValue()) {
                    case "*" -> Operation.TIMES.of(arguments.getFirst(), arguments.getLast());
                    case "/" -> Operation.DIVIDE.of(arguments.getFirst(), arguments.getLast());
                    case "^" -> Operation.POWER.of(arguments.getFirst(), arguments.getLast());
                    default -> Operation.PLUS.of(arguments.getFirst(), signed(token, arguments.getLast()));
                };
        };
    }

    private static Expression signed(Token sign, Expression value) {
        return sign.getValue().equals("-") ? Operation.TIMES.of(new Expression.Constant(-1), value) : value;
    }

    private Expression number(Token token) {
        try {
            return new Expression.Constant(Double.parseDouble(token.getValue()));
        } catch (NumberFormatException e) {
            throw fault(token, "'" + token.getValue() + "' is not a number");
        }
    }

    private Expression variable(Token token) {
        return switch (token.getValue()) {
            case "pi" -> new Expression.Constant(Math.PI);
            case "t", "x", "y", "z", "b" ->
                Expression.Variable.valueOf(token.getValue().toUpperCase(Locale.ROOT));
            default -> throw fault(token, "there is no variable '" + token.getValue() + "' (known: t, x, y, z, b, pi)");
        };
    }

    private Expression call(Token token, List<Expression> arguments) {
        Operation operation = Objects.requireNonNull(FUNCTIONS.get(token.getValue()));
        if (operation.arguments == 1) return operation.of(arguments.getFirst());
        if (arguments.size() < 2) throw fault(token, token.getValue() + " needs two arguments or more");
        return arguments.stream().reduce(operation::of).orElseThrow();
    }
}
