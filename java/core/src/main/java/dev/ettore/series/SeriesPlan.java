package dev.ettore.series;

import dev.ettore.numeric.SchurKernel;
import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Picks the order and the samples for one observable and time, so that its error reaches the goal at the least cost. */
final class SeriesPlan implements Campaign.Plan {
    private static final int PILOT = SchurKernel.LANES;
    private static final int FIRST_ORDER = 4;
    /** A pilot's variance is too rough to stop on, for an order that matters. */
    private static final int TRUSTED = 4 * PILOT;
    /** The shares of the goal that the tail may take before the order is raised, and that quadrature may. */
    private static final double TAIL_SHARE = 0.25;

    private static final double QUADRATURE_SHARE = 0.05;
    /** Samples are not spent to bring the noise below this share of the goal. */
    private static final double LEAST_NOISE_SHARE = 0.2;
    /** The operations, about a core-week, past which samples are not spent on terms that may not fall. */
    private static final double HOPELESS = 3e15;

    private final SeriesSetting setting;
    private final Settings settings;
    private final int observable;
    private final Subject subject;
    private final double time;
    private final @Nullable Double free;
    private final Goal goal;
    private final boolean complete;
    private double error = Double.POSITIVE_INFINITY;
    private double outlook;

    /** Order 0 is sampled too if {@code free} is null. */
    SeriesPlan(SeriesSetting setting, int observable, double time, @Nullable Double free, Goal goal) {
        this.setting = setting;
        this.observable = observable;
        this.time = time;
        this.free = free;
        this.goal = goal;
        settings = setting.settings();
        subject = setting.subjects().get(observable);
        complete = time == 0 || setting.estimator().isFree(observable);
    }

    @Override
    public List<Cell> cells() {
        List<Cell> cells = new ArrayList<>();
        for (Cell cell = setting.cell(observable, time, free == null ? 0 : 1);
                cell.order() <= settings.order().orElse(Settings.MAX_ORDER)
                        && setting.ledger().holds(cell);
                cell = cell.atOrder(cell.order() + 1)) cells.add(cell);
        return cells;
    }

    @Override
    public double error() {
        return error;
    }

    @Override
    public double outlook() {
        return outlook;
    }

    private Tally tally(int order) {
        return setting.ledger().tally(setting.cell(observable, time, order));
    }

    private boolean integrated(Tally tally) {
        return tally.integral.error() <= 3 * QUADRATURE_SHARE * goal.error();
    }

    private Series series(double coupling) {
        double scale = setting.scale(coupling);
        List<Term> terms = new ArrayList<>();
        if (free != null) terms.add(Term.exact(free));
        for (Cell cell : cells()) {
            Tally tally = tally(cell.order());
            if (tally.done == 0) break;
            double constant = cell.order() == 0 ? subject.constant() : 0;
            Term term = integrated(tally)
                    ? new Term(tally.integral.value(), 0, tally.integral.error(), tally.envelope())
                    : new Term(constant + tally.mean(), tally.deviation(), 0, tally.envelope());
            terms.add(term.times(Math.pow(scale, cell.order())));
        }
        return new Series(
                terms,
                subject.norm(),
                setting.strength() * Math.abs(scale * time),
                setting.coneError(),
                complete || scale == 0);
    }

    @Override
    public void advance() {
        open(
                complete
                        ? 0
                        : settings.order()
                                .orElse(Math.max(
                                        FIRST_ORDER,
                                        cells().isEmpty()
                                                ? 0
                                                : cells().getLast().order())));
        if (cells().stream().map(setting.ledger()::tally).anyMatch(tally -> tally.done < tally.planned)) return;
        // A finished quadrature changes the picture without drawing a sample, so the plan looks again.
        boolean changed = true;
        while (changed) {
            List<Series> all = setting.couplings().stream().map(this::series).toList();
            error = all.stream().mapToDouble(series -> series.error(goal)).max().orElseThrow();
            outlook = 0;
            if (all.stream().anyMatch(this::wantsHigherOrder)) {
                open(all.getFirst().terms.size() + 1);
                return;
            }
            if (settings.samples().isPresent()) return;
            double[] needed = new double[all.getFirst().terms.size()];
            for (Series series : all) allocate(series, needed);
            changed = integrateWhereCheaper(needed);
            if (!changed) grow(needed);
        }
    }

    private void open(int highest) {
        long planned = Math.ceilDiv(settings.samples().orElse(1), Tally.REPLICATES * PILOT) * PILOT;
        for (int order = free == null ? 0 : 1; order <= highest; order++)
            tally(order).planned = Math.max(tally(order).planned, planned);
    }

    private boolean wantsHigherOrder(Series series) {
        if (settings.order().isPresent()
                || series.terms.size() > Settings.MAX_ORDER - 1
                || series.error(goal) <= goal.error()) return false;
        // Where higher orders are as noisy as these, more samples bring the tail down sooner than they would.
        double enough = series.fallsSteeply ? statisticalGoal(series) : LEAST_NOISE_SHARE * goal.error();
        boolean sampled = settings.samples().isPresent() || series.statistical / goal.averaging() <= enough;
        return series.tailFloor > TAIL_SHARE * goal.error()
                || (sampled && series.tail > TAIL_SHARE * goal.error())
                || higherOrderSavesWork(series);
    }

    /** Whether two more orders would cost less than they save, by leaving more of the goal to the noise. */
    private boolean higherOrderSavesWork(Series series) {
        int top = series.terms.size() - 1;
        double left = goal.error() - series.systematic;
        if (settings.samples().isPresent() || !(series.fall < 0.5) || !Double.isFinite(series.tail)) return false;
        // The tail's own noise will shrink with the rest.
        double shrinking = Math.min(1, goal.error() * goal.averaging() / series.statistical);
        double tail = series.tailFloor + shrinking * (series.tail - series.tailFloor);
        if (tail >= left) return false;
        double effort = effort(series, 0);
        // Measured on the workloads: a pair's effort falls about as the root of its envelope.
        double raised = effort + 1.2 * Math.sqrt(series.fall) * effort(series, top - 1);
        double now = effort / (left - tail);
        double then = raised / (left - tail * series.fall);
        double saved = (0.9 * now * now - then * then) * Math.pow(Series.HALF_WIDTH / goal.averaging(), 2);
        return tally(top).done >= TRUSTED
                && saved > 4 * TRUSTED * setting.estimator().cost(observable, top + 2);
    }

    /** The root of the work for each replicate, times the deviation that it buys, for the orders from {@code lowest} on. */
    private double effort(Series series, int lowest) {
        double effort = 0;
        for (int k = lowest; k < series.terms.size(); k++)
            effort += spread(series, k) * Math.sqrt(sampleCost(series, k));
        return effort;
    }

    /** What the tail leaves of the goal, counting on the tail's own noise to shrink with the rest. */
    private double statisticalGoal(Series series) {
        double noise = series.statistical / goal.averaging();
        double share = Double.isFinite(series.tail) && noise > 0 ? noise / (noise + series.tail - series.tailFloor) : 0;
        double left = goal.error() - series.systematic - Math.min(series.tailFloor, goal.error());
        double least = series.fallsSteeply || settings.order().isPresent() ? 2 * LEAST_NOISE_SHARE : LEAST_NOISE_SHARE;
        return Math.max(least * goal.error(), 0.97 * share * left);
    }

    /** Neyman's rule: each order's samples go as its deviation over the root of its cost. */
    private void allocate(Series series, double[] needed) {
        double deviation = statisticalGoal(series) * goal.averaging() / Series.HALF_WIDTH;
        double effort = effort(series, 0);
        boolean diverges =
                Double.isInfinite(series.tailFloor) && settings.order().isEmpty();
        if (diverges
                || (Double.isInfinite(series.tail)
                        && Tally.REPLICATES * effort * effort > HOPELESS * deviation * deviation)) return;
        boolean reached = series.error(goal) <= goal.error() || series.statistical <= deviation * Series.HALF_WIDTH;
        for (int k = 0; k < needed.length; k++) {
            if (series.terms.get(k).deviation() == 0) continue;
            if (series.terms.get(k).envelope() > 0.02 * goal.error()) needed[k] = Math.max(needed[k], TRUSTED);
            if (!reached)
                needed[k] = Math.max(
                        needed[k],
                        spread(series, k) / Math.sqrt(sampleCost(series, k)) * effort / (deviation * deviation));
        }
    }

    /** The deviation that one sample of each replicate would give. */
    private double spread(Series series, int order) {
        double deviation = series.terms.get(order).deviation();
        return deviation == 0 ? 0 : deviation * Math.sqrt((double) tally(order).done);
    }

    private double sampleCost(Series series, int order) {
        return series.terms.get(order).deviation() == 0
                ? 0
                : setting.estimator().cost(observable, order);
    }

    private boolean integrateWhereCheaper(double[] needed) {
        double tolerance = QUADRATURE_SHARE * goal.error();
        for (int order = 1; order < needed.length; order++) {
            Tally tally = tally(order);
            if (needed[order] <= tally.done || tally.integralTolerance <= tolerance) continue;
            // Quasi-random errors of the lowest orders fall so fast that a need seen from afar means little.
            double sampling = Tally.REPLICATES
                    * Math.min(needed[order], (order <= 2 ? 16.0 : 256.0) * tally.done)
                    * setting.estimator().cost(observable, order);
            if (sampling < setting.estimator().integralCost(observable, time, order, tolerance)) continue;
            tally.integral = setting.estimator()
                    .integrate(observable, time, order, tolerance, setting.pool(), setting.deadline());
            tally.integralTolerance = tolerance;
            return true;
        }
        return false;
    }

    /** Grows in steps, since quasi-random errors fall faster than the allocation assumes. */
    private void grow(double[] needed) {
        for (Cell cell : cells()) {
            Tally tally = tally(cell.order());
            double need = needed[cell.order()];
            if (need <= tally.done) continue;
            double next = Math.min(need, (need > 16.0 * tally.done || tally.done < TRUSTED ? 4.0 : 2.0) * tally.done);
            long step = Math.max(PILOT, Long.highestOneBit(tally.done) / 8);
            tally.planned = (long) Math.ceil(next / step) * step;
            outlook += Tally.REPLICATES
                    * Math.max(0, need - tally.planned)
                    * setting.estimator().cost(observable, cell.order());
        }
    }

    Estimate estimate(double coupling) {
        Series series = series(coupling);
        if (series.terms.isEmpty())
            return subject.unknown(time, coupling, setting.deadline().reason());
        double truncation = series.systematic + Math.min(series.tail, subject.ignorance(series.value));
        Optional<Estimate.Resummation> resummed =
                settings.resummed() ? Pade.resum(series.terms, series.systematic, subject) : Optional.empty();
        return new Estimate(
                subject.name(),
                time,
                coupling,
                series.value,
                series.statistical,
                truncation,
                reason(series),
                series.orders(),
                resummed);
    }

    private String reason(Series series) {
        if (series.error(goal) <= goal.error()) return "";
        int order = series.terms.size() - 1;
        if (setting.deadline().passed()) return setting.deadline().reason();
        if (series.systematic > goal.error() / 2)
            return "the target is below the precision of the propagator tables; ask for a larger error";
        if (settings.order().isPresent() && series.tail > goal.error() / 2)
            return "the orders above " + order + " still matter; raise order, or leave it out";
        if (settings.samples().isPresent() && series.statistical > goal.error() / 2)
            return "the samples are too few for this error; raise samples, or leave it out";
        return "the terms are not seen to fall by order " + order
                + ", so the coupling is too strong for this time; shorten the time, or try the method propagation";
    }
}
