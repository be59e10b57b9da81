/** Bytes to text, and text to lines, numbers and the nodes of TOML or JSON. Start at {@link dev.ettore.files.text.Sources}. */
package dev.ettore.files.text;
