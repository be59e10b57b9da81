/**
 * What the command does with files, for a Java program. {@link dev.ettore.files.ProblemFile} reads a problem, {@link dev.ettore.files.FileRun}
 * runs, saves and resumes it, and {@link dev.ettore.files.Imported} reads other tools' files. The packages below this one are internal.
 */
package dev.ettore.files;
