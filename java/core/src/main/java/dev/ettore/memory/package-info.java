/** How much memory a run may take: {@link dev.ettore.memory.MemoryLimit}. */
@NullMarked
package dev.ettore.memory;

import org.jspecify.annotations.NullMarked;
