package dev.ettore.series;

import dev.ettore.problem.Settings;
import dev.ettore.result.Estimate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One observable at many times, from a few Chebyshev nodes: the interaction's correction is a smooth function of time,
 * so the samples of each node serve every time. Order 0 is still computed at each time itself.
 */
final class Curve {
    /** Interpolation mixes the nodes' errors, so they aim a little lower. */
    private static final double NODE_SHARE = 0.93;
    /** Past this many operations, about a core-hour, the last node may never finish, and must not hold up the early times. */
    private static final double PATIENCE = 2e13;

    private final SeriesSetting setting;
    private final int observable;
    private final double end;
    private final Goal goal;
    /** At {@code end · (1 − cos(πj/n)) / 2} for j from 1 to n; the correction at time 0 is 0. */
    private final List<SeriesPlan> nodes;

    private Curve(
            SeriesSetting setting,
            int observable,
            double end,
            int count,
            double[] free,
            List<Double> times,
            Goal goal) {
        this.setting = setting;
        this.observable = observable;
        this.end = end;
        this.goal = goal;
        nodes = IntStream.range(0, count)
                .mapToObj(j -> new SeriesPlan(setting, observable, times.get(j), free[j], goal.times(NODE_SHARE)))
                .toList();
    }

    /** A curve for these times, which have one sign, if it saves work. */
    static Optional<Curve> of(SeriesSetting setting, int observable, List<Double> wanted, Goal goal) {
        double end = wanted.stream().max(Comparator.comparingDouble(Math::abs)).orElse(0.0);
        int count =
                (int) Math.ceil((1.25 * setting.estimator().frequency() + setting.strength()) * Math.abs(end) + 4.4);
        Settings settings = setting.settings();
        if (count > 0.6 * wanted.size()
                || settings.samples().isPresent()
                || settings.resummed()
                || setting.estimator().isFree(observable)) return Optional.empty();
        List<Double> times = IntStream.rangeClosed(1, count)
                .mapToObj(j -> end * position(j, count))
                .toList();
        return setting.estimator()
                .free(observable, times)
                .map(free -> new Curve(setting, observable, end, count, free, times, goal));
    }

    private static double position(int node, int count) {
        return (1 - StrictMath.cos(Math.PI * node / count)) / 2;
    }

    private Cell key() {
        return setting.cell(observable, end, 0);
    }

    private boolean abandoned() {
        return setting.ledger().abandonedCurves().contains(key());
    }

    List<Campaign.Plan> plans() {
        return nodes.stream()
                .<Campaign.Plan>map(node -> new Campaign.Plan() {
                    @Override
                    public void advance() {
                        if (abandoned()) return;
                        node.advance();
                        if (node.outlook() > PATIENCE)
                            setting.ledger().abandonedCurves().add(key());
                    }

                    @Override
                    public List<Cell> cells() {
                        return node.cells();
                    }

                    @Override
                    public double error() {
                        return node.error();
                    }

                    @Override
                    public double outlook() {
                        return node.outlook();
                    }
                })
                .toList();
    }

    /** The results at one coupling, by time and order 0; nothing where that time has to be run on its own. */
    Interpolant interpolant(double coupling) {
        List<Estimate> known =
                nodes.stream().map(node -> node.estimate(coupling)).toList();
        boolean stopped = setting.deadline().passed();
        if (abandoned() || !(stopped || known.stream().allMatch(Estimate::converged))) {
            // The single times will add to the last node's samples, so a resumed run must not judge the curve again.
            setting.ledger().abandonedCurves().add(key());
            return (_, _) -> Optional.empty();
        }
        double roughness = roughness(known);
        return (time, free) -> {
            Estimate estimate = interpolate(known, time, free, roughness);
            if (estimate.statistical() / goal.averaging() + estimate.truncation() <= goal.error())
                return Optional.of(estimate);
            if (!stopped) return Optional.empty();
            return Optional.of(new Estimate(
                    estimate.observable(),
                    time,
                    coupling,
                    estimate.value(),
                    estimate.statistical(),
                    estimate.truncation(),
                    setting.deadline().reason(),
                    estimate.orders(),
                    Optional.empty()));
        };
    }

    interface Interpolant {
        Optional<Estimate> at(double time, double free);
    }

    /** The interpolation's own error: twice what the last two Chebyshev coefficients hold beyond their noise. */
    private static double roughness(List<Estimate> known) {
        int n = known.size();
        double total = 0;
        for (int degree = n - 1; degree <= n; degree++) {
            double coefficient = 0;
            double variance = 0;
            for (int j = 1; j <= n; j++) {
                Estimate node = known.get(j - 1);
                double weight = StrictMath.cos(Math.PI * degree * j / n) * (j == n ? 1 : 2) / (degree == n ? 2 * n : n);
                coefficient += weight * (node.value() - node.orders().getFirst().value());
                variance += weight * weight * node.statistical() * node.statistical();
            }
            total += 2 * Math.max(0, Math.abs(coefficient) - Math.sqrt(variance));
        }
        return total;
    }

    private Estimate interpolate(List<Estimate> known, double time, double free, double roughness) {
        int n = known.size();
        int orders = known.stream().mapToInt(node -> node.orders().size()).max().orElseThrow();
        double[] values = new double[orders];
        double[] variances = new double[orders];
        values[0] = free;
        double truncation = time == end ? 0 : roughness;
        for (int j = 1; j <= n; j++) {
            double lagrange = 1;
            for (int other = 0; other <= n; other++) {
                if (other != j) lagrange *= (time / end - position(other, n)) / (position(j, n) - position(other, n));
            }
            Estimate node = known.get(j - 1);
            truncation += Math.abs(lagrange) * node.truncation();
            for (Estimate.Order order : node.orders().subList(1, node.orders().size())) {
                values[order.order()] += lagrange * order.value();
                variances[order.order()] += lagrange * lagrange * order.statistical() * order.statistical();
            }
        }
        Subject subject = setting.subjects().get(observable);
        return new Estimate(
                subject.name(),
                time,
                known.getFirst().interaction(),
                Arrays.stream(values).sum(),
                Math.sqrt(Arrays.stream(variances).sum()),
                truncation + setting.coneError() * subject.norm(),
                "",
                IntStream.range(0, orders)
                        .mapToObj(k -> new Estimate.Order(k, values[k], Math.sqrt(variances[k])))
                        .toList(),
                Optional.empty());
    }
}
