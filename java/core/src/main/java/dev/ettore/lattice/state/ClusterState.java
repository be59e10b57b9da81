package dev.ettore.lattice.state;

import dev.ettore.lattice.hamiltonian.Majoranas;
import dev.ettore.lattice.majorana.Monomial;
import dev.ettore.numeric.pool.Deadline;
import dev.ettore.problem.Operator;
import dev.ettore.problem.ProblemException;
import dev.ettore.problem.State;
import dev.ettore.problem.keys.Keys;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A product of small pure states, each of definite parity, on the vacuum. */
public final class ClusterState implements InitialState {
    private static final int MAX_MODES = 8;
    private static final String PLACE = Keys.CLUSTERS;

    private final List<Operator> creators;
    private final Map<Integer, Cluster> byMode = new HashMap<>();

    /** One cluster, with the expectation of every monomial on it by its bitmask. */
    private static final class Cluster {
        final int[] modes;
        final double[] expectations;

        Cluster(int[] modes, double[] psi) {
            this.modes = modes;
            expectations = new double[1 << (2 * modes.length)];
            for (int mask = 0; mask < expectations.length; mask++) {
                int[] indices = BitSet.valueOf(new long[] {mask}).stream().toArray();
                expectations[mask] = FockAction.of(indices, indices.length).expectation(psi);
            }
        }
    }

    public ClusterState(State.Clusters state, int modes, Deadline deadline) {
        creators = state.creators();
        for (Operator creator : creators) {
            deadline.check();
            List<Operator.Symbol> factors = creator.terms().stream()
                    .flatMap(term -> term.factors().stream())
                    .toList();
            if (factors.stream().anyMatch(factor -> factor.kind() != Operator.Kind.CREATE))
                throw new ProblemException(PLACE, "a cluster is written with creators only, such as [0^ 3^] - [1^ 2^]");
            IntStream parities =
                    creator.terms().stream().mapToInt(term -> term.factors().size() % 2);
            if (parities.distinct().count() > 1)
                throw new ProblemException(PLACE, "a cluster cannot superpose even and odd particle numbers");
            int[] own = factors.stream()
                    .mapToInt(Operator.Symbol::index)
                    .distinct()
                    .sorted()
                    .toArray();
            if (own.length > MAX_MODES)
                throw new ProblemException(
                        PLACE, "a cluster has " + own.length + " modes, past the limit of " + MAX_MODES);
            double[] vacuum = new double[2 << own.length];
            vacuum[0] = 1;
            double[] psi = FockAction.apply(creator, mode -> Arrays.binarySearch(own, mode), vacuum);
            if (FockAction.normalise(psi) == 0)
                throw new ProblemException(PLACE, "the cluster on modes " + Arrays.toString(own) + " is zero");
            Cluster cluster = new Cluster(own, psi);
            for (int mode : own) {
                Majoranas.requireMode(mode, modes, PLACE);
                if (byMode.put(mode, cluster) != null)
                    throw new ProblemException(PLACE, "mode " + mode + " is in two clusters");
            }
        }
    }

    /** The state vector of the whole model. */
    public double[] vector(int modes, Deadline deadline) {
        double[] psi = new double[2 << modes];
        psi[0] = 1;
        for (Operator creator : creators) {
            deadline.check();
            psi = FockAction.apply(creator, mode -> mode, psi);
            FockAction.normalise(psi);
        }
        return psi;
    }

    @Override
    public LocalState on(int[] modes, Deadline deadline) {
        Cluster empty = new Cluster(new int[1], new double[] {1, 0, 0, 0});
        Cluster[] clusters = new Cluster[modes.length];
        int[] owners = new int[modes.length];
        int[] positions = new int[modes.length];
        for (int j = 0; j < modes.length; j++) {
            clusters[j] = byMode.getOrDefault(modes[j], empty);
            owners[j] = byMode.containsKey(modes[j]) ? clusters[j].modes[0] : modes[j];
            positions[j] = Math.max(0, Arrays.binarySearch(clusters[j].modes, modes[j]));
        }
        return _ -> (indices, degree, weight, out) ->
                out.add(weight * expectation(indices, degree, clusters, owners, positions));
    }

    /** Sorts the Majoranas by cluster, counting transpositions, and multiplies the clusters' expectations. */
    private static double expectation(int[] indices, int degree, Cluster[] clusters, int[] owners, int[] positions) {
        double value = 1;
        int power = Monomial.hermitianPower(degree);
        for (int i = 0; i < degree && value != 0; i++) {
            int owner = owners[indices[i] >> 1];
            int mask = 0;
            boolean first = true;
            for (int j = 0; j < degree; j++) {
                int mode = indices[j] >> 1;
                if (j < i && owners[mode] > owner) power += 2;
                if (owners[mode] != owner) continue;
                first &= j >= i;
                mask |= 1 << (2 * positions[mode] + (indices[j] & 1));
            }
            if (!first) continue;
            value *= clusters[indices[i] >> 1].expectations[mask];
            power -= Monomial.hermitianPower(Integer.bitCount(mask));
        }
        return (power & 2) == 0 ? value : -value;
    }
}
