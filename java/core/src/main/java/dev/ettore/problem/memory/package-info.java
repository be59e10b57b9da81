/** How much memory a run may take: {@link dev.ettore.problem.memory.MemoryLimit}. */
@NullMarked
package dev.ettore.problem.memory;

import org.jspecify.annotations.NullMarked;
