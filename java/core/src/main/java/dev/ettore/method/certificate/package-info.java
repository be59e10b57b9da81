/**
 * Proved bounds, and the runs that rest on them. Start at {@link dev.ettore.method.certificate.Certifier}.
 */
package dev.ettore.method.certificate;
