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
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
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
            double surveyed = survey == null ? 0 : survey.halfWidth(i % observables, first.time(), realizations.size());
            if (settings.realizations() == 1) estimates.add(first);
            else estimates.add(averaged(realizations, surveyed, survey == null ? stopReason : ""));
        }
        Set<String> warnings = new LinkedHashSet<>();
        for (Result member : members) warnings.addAll(member.warnings());
        long samples = members.stream().mapToLong(Result::samples).sum();
        return new Result(estimates, List.copyOf(warnings), settings.certified(), samples);
    }

    private Estimate weighted(List<Estimate> parts, IntToDoubleFunction weight) {
        Function<ToDoubleFunction<Estimate>, DoubleStream> terms = field -> IntStream.range(0, parts.size())
                .mapToDouble(i -> weight.applyAsDouble(i) * field.applyAsDouble(parts.get(i)));
        Function<ToDoubleFunction<Estimate>, Double> sum = terms.andThen(DoubleStream::sum);
        Function<ToDoubleFunction<Estimate>, Double> noise = terms.andThen(this::noise);
        int count = parts.stream().mapToInt(part -> part.orders().size()).max().orElseThrow();
        List<Estimate.Order> orders = IntStream.range(0, count)
                .mapToObj(k -> new Estimate.Order(
                        k,
                        sum.apply(part -> order(part, k).value()),
                        noise.apply(part -> order(part, k).statistical())))
                .toList();
        Optional<Estimate.Resummation> resummed = Optional.empty();
        if (settings.realizations() == 1
                && parts.stream().map(Estimate::resummation).allMatch(Optional::isPresent))
            resummed = Optional.of(new Estimate.Resummation(
                    sum.apply(part -> part.resummation().orElseThrow().value()),
                    sum.apply(part -> part.resummation().orElseThrow().error())));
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

    /** Proved half-widths add; independent noise adds in squares. */
    private double noise(DoubleStream halfWidths) {
        return settings.certified()
                ? halfWidths.sum()
                : Math.sqrt(halfWidths.map(x -> x * x).sum());
    }

    private static Estimate.Order order(Estimate estimate, int k) {
        return k < estimate.orders().size() ? estimate.orders().get(k) : new Estimate.Order(k, 0, 0);
    }

    /** {@code surveyed} is the half-width that order 0 foretells, and {@code stopReason} is empty for a run that was not stopped. */
    private Estimate averaged(List<Estimate> given, double surveyed, String stopReason) {
        List<Estimate> parts = withKnownMeanForUnknown(given);
        int n = parts.size();
        Estimate mean = weighted(parts, _ -> 1.0 / n);

        double statistical = Math.max(Math.max(spread(parts, Estimate::value), surveyed), mean.statistical());
        String reason = Estimates.isVoid(mean) || stopReason.isEmpty() ? reason(mean, statistical, n) : stopReason;
        List<Estimate.Order> orders = mean.orders().stream()
                .map(o -> new Estimate.Order(
                        o.order(),
                        o.value(),
                        spread(parts, e -> order(e, o.order()).value())))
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

    /** Student's 95% half-width of the mean. It already holds each realization's own noise. */
    private double spread(List<Estimate> parts, ToDoubleFunction<Estimate> field) {
        int n = parts.size();
        double student = students.computeIfAbsent(n, _ -> new TDistribution(n - 1).inverseCumulativeProbability(0.975));
        double mean = parts.stream().mapToDouble(field).average().orElseThrow();
        double squares = parts.stream()
                .mapToDouble(field)
                .map(x -> Math.pow(x - mean, 2))
                .sum();
        return student * Math.sqrt(squares / n / (n - 1));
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
                .map(e -> e.known() ? e : guessed(e, guess.getAsDouble()))
                .toList();
    }

    private static Estimate guessed(Estimate e, double value) {
        double error = e.error() + Math.abs(e.value() - value);
        return Estimates.plain(e.observable(), e.time(), e.interaction(), value, error, Reasons.cause(e.reason()));
    }

    /** The members to keep when a run stops during this one: whole realizations, and two at least, for a spread. */
    int keptWhenStoppedAt(int member) {
        int realizations = Math.min(settings.realizations(), Math.max(2, member / components.size()));
        return realizations * components.size();
    }
}
