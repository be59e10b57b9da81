package dev.ettore.problem.keys;

/** The name of each part of a problem, as a refusal or a warning gives it. It is that part's key in a problem file. */
public final class Keys {
    public static final String MODEL = "model";
    public static final String DISORDER = "model.disorder.strength";
    public static final String DRIVES = "model.drives";
    public static final String EDGES = "model.edges";

    public static final String FLUX = "model.flux";
    public static final String FREE = "model.free";
    public static final String HOPPING = "model.hopping";
    public static final String INTERACTING = "model.interacting";
    public static final String INTERACTION = "model.interaction";
    public static final String MODES = "model.modes";

    public static final String PERIODIC = "model.periodic";
    public static final String PHASE = "model.phase";
    public static final String POTENTIAL = "model.potential";
    public static final String SITES = "model.sites";
    public static final String SIZE = "model.size";

    public static final String STATE = "state";
    public static final String BETA = "state.beta";
    public static final String CHEMICAL_POTENTIAL = "state.chemical_potential";
    public static final String CLUSTERS = "state.clusters";
    public static final String COMPONENTS = "state.components";
    public static final String FILLING = "state.filling";
    public static final String STATE_FILE = "state.file";
    public static final String STATE_KIND = "state.kind";
    public static final String STATE_MODEL = "state.model";
    public static final String OCCUPIED = "state.occupied";
    public static final String PARTICLES = "state.particles";

    public static final String OBSERVABLES = "observables";

    public static final String CERTIFIED = "run.certified";
    public static final String COUPLINGS = "run.couplings";
    public static final String DELTA = "run.delta";
    public static final String ERROR = "run.error";
    public static final String EXPANSION = "run.expansion";
    public static final String MAX_MEBIBYTES = "run.max_mebibytes";
    public static final String MAX_SECONDS = "run.max_seconds";
    public static final String METHOD = "run.method";
    public static final String ORDER = "run.order";
    public static final String REALIZATIONS = "run.realizations";
    public static final String RESUM = "run.resum";
    public static final String SAMPLES = "run.samples";
    public static final String SEED = "run.seed";
    public static final String THREADS = "run.threads";
    public static final String TIMES = "run.times";

    private Keys() {}

    public static String observable(String name) {
        return OBSERVABLES + "." + name;
    }

    /** A key without its table. */
    public static String bare(String key) {
        return key.substring(key.indexOf('.') + 1);
    }
}
