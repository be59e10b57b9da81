/** Real-time dynamics of weakly interacting fermions. Start at {@link dev.ettore.Ettore}. */
@org.jspecify.annotations.NullMarked
module dev.ettore {
    requires static transitive org.jspecify;
    requires static jdk.incubator.vector;
    requires EvalEx;
    requires hipparchus.core;
    requires JTransforms;

    exports dev.ettore;
    exports dev.ettore.problem;
    exports dev.ettore.result;
}
