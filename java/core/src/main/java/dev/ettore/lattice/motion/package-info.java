/** The motion of one particle under H₀, and of a Gaussian state with it. Start at {@link dev.ettore.lattice.motion.FreeDynamics}. */
package dev.ettore.lattice.motion;
