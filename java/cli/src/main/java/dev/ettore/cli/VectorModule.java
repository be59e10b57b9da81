package dev.ettore.cli;

/**
 * Loads the Vector API after start-up, where the launcher allows it. Naming it with {@code --add-modules} instead would
 * print a warning on every run, and turn off the JVM's archived start-up.
 */
final class VectorModule {
    private VectorModule() {}

    /** If it is missing, the kernels say so when they fall back. */
    static void load() {
        if (!Boolean.getBoolean("ettore.loadVectorModule")) return;
        try {
            Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, "jdk.incubator.vector");

        } catch (ReflectiveOperationException e) {
            // The backend finds the module missing, and names the flag that adds it.
            return;
        }
    }
}
