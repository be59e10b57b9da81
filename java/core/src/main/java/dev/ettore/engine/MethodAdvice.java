package dev.ettore.engine;

import dev.ettore.method.Estimates;
import dev.ettore.method.Execution;
import dev.ettore.method.Shortfall;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Method;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.Settings;
import dev.ettore.problem.keys.Reasons;
import dev.ettore.problem.memory.MemoryLimit;
import dev.ettore.result.Estimate;
import dev.ettore.result.Result;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Names the other methods that would take a run's problem. Each is rehearsed first, so that none is named that would then refuse it. Its
 * times are chosen, as what a user would wait; {@code ci/check-stops} checks that a stopped command still ends in time.
 */
final class MethodAdvice {
    /** For all rehearsals together. A method that is not set up by then goes unnamed. */
    private static final double REHEARSAL_SECONDS = 3;

    /** How long they may keep a run that has used up its time. */
    private static final double LATE_SECONDS = 0.3;

    /** A method may need this long, even where the run's own limit is shorter. */
    private static final double PATIENCE_SECONDS = 60;

    /** The most exact come first, and the last is named only if no other is. */
    private static final List<Method> PREFERRED =
            List.of(Method.EXACT, Method.SUMMED, Method.KINETIC, Method.PROPAGATION, Method.MONOMIAL);

    private final Settings settings;
    private final Deadline deadline;
    private final ToDoubleBiFunction<Settings, Deadline> rehearsal;
    private @Nullable String clauses;

    /** @param rehearsal see {@link Solver#rehearse} */
    MethodAdvice(Settings settings, Deadline deadline, ToDoubleBiFunction<Settings, Deadline> rehearsal) {
        this.settings = settings;
        this.deadline = deadline;
        this.rehearsal = rehearsal;
    }

    private String clauses(boolean wasRefused) {
        if (clauses != null) return clauses;
        clauses = "";
        double end = deadline.elapsed() + REHEARSAL_SECONDS;
        for (Method method : PREFERRED) {
            if (method == settings.method() || (method == Method.MONOMIAL && !(wasRefused && clauses.isEmpty())))
                continue;
            double seconds = deadline.aside(end - deadline.elapsed(), LATE_SECONDS, trial -> seconds(method, trial))
                    .orElse(Double.POSITIVE_INFINITY);
            if (seconds > Math.max(PATIENCE_SECONDS, settings.maxSeconds())) continue;
            clauses += clause(method) + (seconds > settings.maxSeconds() / 2 ? ", with a larger max_seconds" : "");
        }
        return clauses;
    }

    private double seconds(Method method, Deadline trial) {
        try {
            return rehearsal.applyAsDouble(settings.withMethod(method), trial);
        } catch (ProblemException | OutOfMemoryError refused) {
            return Double.POSITIVE_INFINITY;
        }
    }

    private static String clause(Method method) {
        return "; the method " + method.name().toLowerCase(Locale.ROOT)
                + switch (method) {
                    case EXACT -> " solves a system this small";
                    case KINETIC -> " reaches longer times, as an approximation";
                    case SUMMED, PROPAGATION, MONOMIAL -> " can take this problem";
                };
    }

    /** A run with a fixed plan, or one that is to be a proof, was not meant to be done in another way. */
    private boolean isWanted() {
        return !settings.certified()
                && settings.samples().isEmpty()
                && settings.order().isEmpty();
    }

    Execution addedTo(Execution execution) {
        return execution.reportingTo(execution.listener(), shortfall -> {
            String others = isWanted() ? clauses(false) : "";
            execution.advice().accept(new Shortfall(shortfall.cause(), shortfall.reach(), others));
        });
    }

    Result addedTo(Result result) {
        Predicate<Estimate> mayHelp = e -> !e.converged() && !e.reason().contains(Reasons.DISORDER);
        if (!isWanted()
                || deadline.wasCancelled()
                || result.estimates().stream().noneMatch(mayHelp)) return result;
        String others = clauses(false);
        List<Estimate> advised = Estimates.advised(result.estimates(), mayHelp, cause -> cause + others);
        return new Result(advised, result.warnings(), result.certified(), result.samples());
    }

    <T> T explainingRefusals(Supplier<T> work) {
        try {
            return work.get();
        } catch (ProblemException refusal) {
            if (!refusal.reason().endsWith(Reasons.OTHER_METHOD)) throw refusal;
            throw new ProblemException(refusal.place(), refusal.reason().replace(Reasons.OTHER_METHOD, clauses(true)));
        } catch (OutOfMemoryError full) {
            throw MemoryLimit.heapIsFull();
        }
    }
}
