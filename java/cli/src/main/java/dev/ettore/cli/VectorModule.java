package dev.ettore.cli;

/**
 * Loads the Vector API after start-up, where the launcher allows it. Naming it with {@code --add-modules} instead would
 * print a warning on every run, and turn off the JVM's archived start-up.
 */
final class VectorModule {
    private VectorModule() {}

    /** Returns whether it was loaded here. If it is missing, the kernels say so when they fall back. */
    static boolean load() {
        if (!Boolean.getBoolean("ettore.loadVectorModule")) return false;
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
