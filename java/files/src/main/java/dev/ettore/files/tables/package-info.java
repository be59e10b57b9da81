/** The tables of a problem file, with a reader for each. Start at {@link dev.ettore.files.tables.ProblemDocument}. */
package dev.ettore.files.tables;
