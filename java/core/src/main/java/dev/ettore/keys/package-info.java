/**
 * The names by which refusals and warnings point to the parts of a problem. All are in {@link dev.ettore.keys.Keys}.
 */
package dev.ettore.keys;
