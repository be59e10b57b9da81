package dev.ettore;

import dev.ettore.method.Solver;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.RandomStream;
import dev.ettore.problem.Drive;
import dev.ettore.problem.Formula;
import dev.ettore.problem.Lattice;
import dev.ettore.problem.LatticeModel;
import dev.ettore.problem.Method;
import dev.ettore.problem.Model;
import dev.ettore.problem.Observable;
import dev.ettore.problem.Observables;
import dev.ettore.problem.Operator;
import dev.ettore.problem.Problem;
import dev.ettore.problem.Settings;
import dev.ettore.problem.State;
import dev.ettore.result.Estimate;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded problem within the calibrated range of the method kinetic, small enough for the method exact. */
public record KineticCase(String family, Problem problem, Settings settings) {
    /** On one thread, since sweeps run many at once. */
    public List<Estimate> solvedBy(Solver solver) {
        return Runs.with(problem, settings.withThreads(1), Backend.tuned(), solver)
                .estimates();
    }

    public List<Estimate> exact() {
        return Runs.of(problem, settings.withThreads(1).withMethod(Method.EXACT));
    }

    public static KineticCase draw(long seed) {
        Random random = new Random(RandomStream.derive(1, seed));
        if (seed % 7 == 5) return weakLink(random);
        if (seed % 7 == 6) return halfFilled(random);
        String family = List.of("hubbard", "t-v", "hubbard", "t-v", "extended").get((int) (seed % 5));
        boolean spinful = !family.equals("t-v");
        boolean thermal = random.nextInt(6) == 0;
        double share = random.nextInt(4) == 0 ? random.nextDouble(0.08, 0.3) : random.nextDouble(0.3, 1);
        double coupling = (random.nextInt(3) == 0 ? -1 : 1) * share * (spinful ? 2 : 1);
        // One in eight goes on to the end of the range.
        double couplingTime = seed % 8 == 7 && share > 0.6 ? random.nextDouble(8, 24) : random.nextDouble(0.5, 8);
        double end = Math.min(couplingTime / Math.abs(coupling), couplingTime > 8 ? 24 : 10);
        int most = end < 4 ? (spinful ? 8 : 14) : end < 10 ? (spinful ? 7 : 9) : 6;
        Lattice lattice =
                lattice(random, Math.min(most, thermal ? (spinful ? 4 : 8) : family.equals("extended") ? 6 : most));
        LatticeModel model = spinful ? Model.hubbard(lattice, coupling) : Model.tV(lattice, coupling);
        if (family.equals("extended")) model = model.withNeighbourInteraction(coupling * random.nextDouble(-0.2, 0.5));
        LatticeModel before = model;
        model = switch (random.nextInt(9)) {
            case 0 -> model.withDisorder(random.nextDouble(0.3, 3), seed);
            case 1 -> with(model, LatticeModel.Parameter.POTENTIAL, random.nextDouble(0.2, 1.5) + " * cos(pi * x)");
            case 2 ->
                with(
                        model,
                        LatticeModel.Parameter.PHASE,
                        random.nextDouble(1) + " * sin(" + random.nextDouble(1, 5) + " * t)");
            case 3 ->
                family.equals("extended")
                        ? model
                        : with(
                                model,
                                LatticeModel.Parameter.INTERACTION,
                                coupling + " * min(t / " + random.nextDouble(0.5, 3) + ", 1)");
            case 4 -> model.withPhase(random.nextDouble(1));
            default -> model;
        };
        Problem problem = Problem.of(model, state(random, before, thermal));
        Observables named = model.observables();
        int site = random.nextInt(lattice.sites());
        Lattice.Link link = lattice.links(site).stream()
                .filter(some -> some.bond().role() == Lattice.Role.NEAREST)
                .findFirst()
                .orElseThrow();
        int from = link.from() * model.modesPerSite();
        int to = link.to() * model.modesPerSite();
        Observables.Spin spin = spinful ? Observables.Spin.UP : Observables.Spin.BOTH;
        problem = problem.observe("density", named.density(site, spin))
                .observe(
                        "hop",
                        new Operator(
                                List.of(Operator.Term.pairs(0.5, 0, from, to), Operator.Term.pairs(0.5, 0, to, from))))
                .observe(
                        "momentum",
                        new Observable.Momentum(
                                lattice.size().stream()
                                        .map(length -> 2 * Math.PI * random.nextInt(length) / length)
                                        .toList(),
                                spin))
                .observe(
                        "pair",
                        spinful && (family.equals("hubbard") || random.nextBoolean())
                                ? named.doubleOccupancy(site)
                                : new Operator(List.of(Operator.Term.pairs(1, 0, from, from, to, to))));
        if (seed % 3 == 0 && end < 8) {
            Observable.Green.Kind kind = List.of(Observable.Green.Kind.values()).get(random.nextInt(3));
            problem = problem.observe(
                    "green",
                    new Observable.Green(
                            kind,
                            new Observable.Green.Modes(List.of(from), List.of(random.nextBoolean() ? from : to)),
                            random.nextInt(2) * random.nextDouble(end / 2)));
        }
        return new KineticCase(family, problem, settings(end));
    }

    private static Settings settings(double end) {
        return Settings.at(IntStream.rangeClosed(1, 6)
                        .mapToDouble(i -> end * i / 6)
                        .toArray())
                .withError(2)
                .withMethod(Method.KINETIC);
    }

    /** Two short chains that one weak hop joins, mostly with the particles on one side. */
    private static KineticCase weakLink(Random random) {
        boolean spinful = random.nextInt(4) > 0;
        int sites = spinful ? random.nextInt(4, 6) : random.nextInt(4, 9);
        int weak = random.nextInt(1, sites - 2);
        double link = SweepCase.logUniform(random, 0.01, 0.7);
        // A ring has a way round the link, but a long one.
        int bonds = sites > 4 && random.nextInt(4) == 0 ? sites : sites - 1;
        boolean isQuenched = !spinful && random.nextBoolean();
        Lattice graph = Lattice.of(
                List.of(1),
                sites,
                IntStream.range(0, bonds)
                        .mapToObj(i -> new Lattice.Bond(
                                Lattice.Role.NEAREST,
                                i,
                                (i + 1) % sites,
                                0,
                                0,
                                0,
                                i == weak && !isQuenched ? link : 1,
                                0))
                        .toList());
        double coupling = SweepCase.signed(random, random.nextDouble(0.1, 1) * (spinful ? 2 : 1));
        LatticeModel model = spinful ? Model.hubbard(graph, coupling) : Model.tV(graph, coupling);
        if (isQuenched)
            model = model.withDrive(new Drive(
                    new Operator(List.of(
                            Operator.Term.pairs(1 - link, 0, weak, weak + 1),
                            Operator.Term.pairs(1 - link, 0, weak + 1, weak))),
                    Formula.parse("step(t - 0.2)")));
        State state = random.nextInt(3) > 0
                ? new State.Occupied(IntStream.range(0, (weak + 1) * model.modesPerSite())
                        .boxed()
                        .toList())
                : RandomProblems.fock(random, model.modes());
        Observables named = model.observables();
        Observables.Spin spin = spinful ? Observables.Spin.UP : Observables.Spin.BOTH;
        int site = random.nextInt(sites - 1);
        Problem problem = Problem.of(model, state)
                .observe("density", named.density(site, spin))
                .observe("hop", new Observable.Current(site, site + 1, spin))
                .observe(
                        "pair",
                        spinful
                                ? named.doubleOccupancy(site)
                                : named.density(site, spin).times(named.density(site + 1, spin)));
        return new KineticCase(
                "weak link", problem, settings(Math.min(random.nextDouble(0.5, 8) / Math.abs(coupling), 12)));
    }

    /** A Green's function where orders 2 and 3 are equal, down to very weak couplings. */
    private static KineticCase halfFilled(Random random) {
        double coupling = SweepCase.signed(random, SweepCase.logUniform(random, 0.1, 1.5));
        int sites = 2 * random.nextInt(1, 4);
        LatticeModel model = Model.hubbard(Lattice.square(sites).withPeriodic(List.of(random.nextBoolean())), coupling);
        State state = List.of(
                        State.ground(), State.ground(), State.neel(), sites < 6 ? State.thermal(4) : State.ground())
                .get(random.nextInt(4));
        double end = Math.min(random.nextDouble(0.5, 6) / Math.abs(coupling), 16);
        Observable green = new Observable.Green(
                SweepCase.oneOf(random, List.of(Observable.Green.Kind.values())),
                new Observable.Green.Modes(List.of(0), List.of(2 * random.nextInt(2))),
                random.nextInt(2) * random.nextDouble(end / 2));
        return new KineticCase("half filled", Problem.of(model, state).observe("green", green), settings(end));
    }

    private static LatticeModel with(LatticeModel model, LatticeModel.Parameter parameter, String formula) {
        return model.with(parameter, Formula.parse(formula));
    }

    private static Lattice lattice(Random random, int most) {
        int sites = most - random.nextInt(most > 9 ? 5 : most > 4 ? 2 : 1);
        return switch (random.nextInt(6)) {
            case 0 -> Lattice.square(sites / 2, 2).withPeriodic(List.of(random.nextBoolean(), false));
            case 1 -> most >= 12 ? Lattice.square(4, 3) : Lattice.triangular(sites / 2, 2);
            case 2 -> Lattice.square(sites);
            default -> Lattice.square(sites).withPeriodic(List.of(true));
        };
    }

    private static State state(Random random, LatticeModel before, boolean thermal) {
        LatticeModel free =
                before.modesPerSite() == 2 ? Model.hubbard(before.lattice(), 0) : Model.tV(before.lattice(), 0);
        double mu = random.nextDouble(-1.2, 0.6);
        if (thermal)
            return State.thermal(random.nextDouble(0.5, 6))
                    .withChemicalPotential(mu)
                    .of(with(free, LatticeModel.Parameter.POTENTIAL, random.nextInt(2) + " * cos(pi * x)"));
        return switch (random.nextInt(5)) {
            case 0, 1 -> State.neel();
            case 2 -> RandomProblems.fock(random, before.modes());
            case 3 -> State.ground().withChemicalPotential(mu).of(free);
            default ->
                State.ground()
                        .withChemicalPotential(mu)
                        .of(with(
                                free,
                                LatticeModel.Parameter.POTENTIAL,
                                random.nextDouble(0.05, 0.4) + " * (x - 2.3)^2 - 1"));
        };
    }
}
