/** Real-time dynamics of weakly interacting fermions. Start at {@link dev.ettore.Ettore}. */
@org.jspecify.annotations.NullMarked
@SuppressWarnings("module") // The module that reads files is built after this one.
module dev.ettore {
    requires static transitive org.jspecify;
    requires static jdk.incubator.vector;
    requires EvalEx;
    requires hipparchus.core;
    requires JTransforms;

    exports dev.ettore;
    exports dev.ettore.problem;
    exports dev.ettore.result;
    exports dev.ettore.engine to
            dev.ettore.files;
    exports dev.ettore.lattice.hamiltonian to
            dev.ettore.files;
    exports dev.ettore.lattice.bloch to
            dev.ettore.files;
    exports dev.ettore.lattice.state to
            dev.ettore.files;
    exports dev.ettore.method to
            dev.ettore.files;
    exports dev.ettore.method.sampling to
            dev.ettore.files;
    exports dev.ettore.numeric to
            dev.ettore.files;
    exports dev.ettore.numeric.dense to
            dev.ettore.files;
    exports dev.ettore.numeric.pool to
            dev.ettore.files;
    exports dev.ettore.problem.model to
            dev.ettore.files;
    exports dev.ettore.problem.keys to
            dev.ettore.files;
    exports dev.ettore.formula to
            dev.ettore.files;
}
