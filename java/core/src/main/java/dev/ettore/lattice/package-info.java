/** The lattice and its states: a model as Majorana terms, its drives, its symmetries, and the part of it that a run needs. */
package dev.ettore.lattice;
