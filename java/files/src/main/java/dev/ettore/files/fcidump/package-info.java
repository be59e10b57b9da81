/** A molecule's integrals. Start at {@link dev.ettore.files.fcidump.Molecule}. */
package dev.ettore.files.fcidump;
