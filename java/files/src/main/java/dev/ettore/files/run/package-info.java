/** What makes a run end in time, and saves it. Start at {@link dev.ettore.files.run.Checkpoint}. */
package dev.ettore.files.run;
