package dev.ettore.result;

/** Watches and cancels a run. Interrupting the running thread cancels it too. */
public interface Monitor {
    /** Watches nothing and never cancels. */
    Monitor NONE = new Monitor() {};

    /** Called on the running thread, a few times a second. */
    default void progress(Progress progress) {}

    /** Called at most once, on the running thread, if the run is forecast to miss its target: why, and up to which time it can be met. */
    default void shortfall(String advice) {}

    /** Polled from any of the run's threads. Once it is true, the run returns what it knows so far. */
    default boolean cancelled() {
        return false;
    }
}
