package dev.ettore.engine;

import dev.ettore.method.Estimates;
import dev.ettore.method.Goal;
import dev.ettore.method.Member;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.jspecify.annotations.Nullable;

/** Averages the members of a run: over the components of a mixture, and then over the realizations of the disorder. */
final class Ensemble {
    private final List<State.Component> components;
    private final Settings settings;
    private final Map<Integer, Double> students = new HashMap<>();

    Ensemble(Problem problem, Settings settings) {
        components = Member.components(problem.state());
        this.settings = settings;
    }

    int members() {
        return components.size() * settings.realizations();
    }

    /** Half of the target is left for the spread between realizations, and their own noise averages out. */
    Goal goal() {
        return settings.realizations() == 1
                ? new Goal(settings.error(), 1)
                : new Goal(settings.error() / 2, Math.sqrt(settings.realizations()) / 2);
    }

    /**
     * The results of the first members, in order: all of them, or whole realizations if the run was stopped.
     *
     * @param survey is null if the run was stopped before it, or has one realization
     */
    Result combine(List<Result> members, int observables, @Nullable DisorderSurvey survey, String stopReason) {
        if (members() == 1) return members.getFirst();
        List<Estimate> estimates = new ArrayList<>();
        for (int i = 0; i < members.getFirst().estimates().size(); i++) {
            int position = i;
            List<Estimate> column = members.stream()
                    .map(member -> member.estimates().get(position))
                    .toList();
            List<Estimate> realizations = IntStream.range(0, members.size() / components.size())
                    .mapToObj(r -> weighted(
                            column.subList(r * components.size(), (r + 1) * components.size()),
                            c -> components.get(c).weight()))
                    .toList();
            Estimate first = realizations.getFirst();
            if (settings.realizations() == 1) estimates.add(first);
            else if (survey == null) estimates.add(averaged(realizations, 0, stopReason));
            else
                estimates.add(averaged(
                        realizations, survey.halfWidth(i % observables, first.time(), realizations.size()), ""));
        }
        return new Result(
                estimates,
                members.stream()
                        .flatMap(member -> member.warnings().stream())
                        .distinct()
                        .toList(),
                settings.certified(),
                members.stream().mapToLong(Result::samples).sum());
    }

    private Estimate weighted(List<Estimate> parts, IntToDoubleFunction weight) {
        Function<ToDoubleFunction<Estimate>, Double> sum = field -> IntStream.range(0, parts.size())
                .mapToDouble(i -> weight.applyAsDouble(i) * field.applyAsDouble(parts.get(i)))
                .sum();
        // Proved half-widths add; independent noise adds in squares.
        Function<ToDoubleFunction<Estimate>, Double> noise = field -> settings.certified()
                ? sum.apply(field)
                : Math.sqrt(IntStream.range(0, parts.size())
                        .mapToDouble(i -> Math.pow(weight.applyAsDouble(i) * field.applyAsDouble(parts.get(i)), 2))
                        .sum());
        List<Estimate.Order> orders = IntStream.range(
                        0,
                        parts.stream()
                                .mapToInt(part -> part.orders().size())
                                .max()
                                .orElseThrow())
                .mapToObj(k -> new Estimate.Order(
                        k,
                        sum.apply(part -> order(part, k).value()),
                        noise.apply(part -> order(part, k).statistical())))
                .toList();
        Optional<Estimate.Resummation> resummed = parts.stream()
                                .allMatch(part -> part.resummation().isPresent())
                        && settings.realizations() == 1
                ? Optional.of(new Estimate.Resummation(
                        sum.apply(part -> part.resummation().orElseThrow().value()),
                        sum.apply(part -> part.resummation().orElseThrow().error())))
                : Optional.empty();
        String reason = parts.stream()
                .filter(part -> !part.converged())
                .min(Comparator.comparing(Estimate::known).thenComparing(part -> !Estimates.isVoid(part)))
                .map(Estimate::reason)
                .orElse("");
        Estimate first = parts.getFirst();
        return new Estimate(
                first.observable(),
                first.time(),
                first.interaction(),
                sum.apply(Estimate::value),
                noise.apply(Estimate::statistical),
                sum.apply(Estimate::truncation),
                reason,
                orders,
                resummed);
    }

    private static Estimate.Order order(Estimate estimate, int k) {
        return k < estimate.orders().size() ? estimate.orders().get(k) : new Estimate.Order(k, 0, 0);
    }

    /** {@code surveyed} is the half-width that order 0 foretells, and {@code stopReason} is empty for a run that was not stopped. */
    private Estimate averaged(List<Estimate> given, double surveyed, String stopReason) {
        List<Estimate> parts = withKnownMeanForUnknown(given);
        int n = parts.size();
        Estimate mean = weighted(parts, _ -> 1.0 / n);
        double student = students.computeIfAbsent(n, _ -> new TDistribution(n - 1).inverseCumulativeProbability(0.975));
        // The spread already holds each realization's own noise.
        Function<ToDoubleFunction<Estimate>, Double> spread = field -> {
            double average = parts.stream().mapToDouble(field).average().orElseThrow();
            return student
                    * Math.sqrt(parts.stream()
                                    .mapToDouble(part -> Math.pow(field.applyAsDouble(part) - average, 2))
                                    .sum()
                            / n
                            / (n - 1));
        };
        double statistical = Math.max(Math.max(spread.apply(Estimate::value), surveyed), mean.statistical());
        String reason = Estimates.isVoid(mean) || stopReason.isEmpty() ? reason(mean, statistical, n) : stopReason;
        List<Estimate.Order> orders = mean.orders().stream()
                .map(o -> new Estimate.Order(
                        o.order(),
                        o.value(),
                        spread.apply(part -> order(part, o.order()).value())))
                .toList();
        return new Estimate(
                mean.observable(),
                mean.time(),
                mean.interaction(),
                mean.value(),
                statistical,
                mean.truncation(),
                reason,
                orders,
                Optional.empty());
    }

    private String reason(Estimate mean, double statistical, int realizations) {
        if (!mean.converged() || statistical + mean.truncation() <= settings.error()) return mean.reason();
        double allowed = Math.max(settings.error() - mean.truncation(), settings.error() / 2);
        return Reasons.DISORDER + "; about " + (long) Math.ceil(realizations * Math.pow(statistical / allowed, 2) + 1)
                + " are needed";
    }

    /** The best guess for a realization that is unknown is the mean of the others. Its error still reaches over its whole range. */
    private static List<Estimate> withKnownMeanForUnknown(List<Estimate> parts) {
        OptionalDouble guess = parts.stream()
                .filter(Estimate::known)
                .mapToDouble(Estimate::value)
                .average();
        if (guess.isEmpty()) return parts;
        return parts.stream()
                .map(e -> e.known()
                        ? e
                        : new Estimate(
                                e.observable(),
                                e.time(),
                                e.interaction(),
                                guess.getAsDouble(),
                                0,
                                e.error() + Math.abs(e.value() - guess.getAsDouble()),
                                Reasons.cause(e.reason()),
                                List.of(),
                                Optional.empty()))
                .toList();
    }

    /** The members to keep when a run stops during this one: whole realizations, and two at least, for a spread. */
    int keptWhenStoppedAt(int member) {
        int realizations = Math.min(settings.realizations(), Math.max(2, member / components.size()));
        return realizations * components.size();
    }
}
