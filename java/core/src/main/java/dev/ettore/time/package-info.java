/** Functions of time, resolved into polynomials, and the Taylor steps that they drive. Start at {@link dev.ettore.time.Timeline}. */
@NullMarked
package dev.ettore.time;

import org.jspecify.annotations.NullMarked;
