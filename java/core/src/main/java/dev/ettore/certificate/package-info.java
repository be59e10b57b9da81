/**
 * Proved bounds, and the runs that rest on them. Start at {@link dev.ettore.certificate.Certifier}.
 */
package dev.ettore.certificate;
