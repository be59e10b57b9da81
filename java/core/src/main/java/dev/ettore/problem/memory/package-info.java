/** How much memory a run may take: {@link dev.ettore.problem.memory.MemoryLimit}. */
package dev.ettore.problem.memory;
