package dev.ettore.engine.derived;

import dev.ettore.result.Estimate;
import java.util.List;

/** Makes the results of one observable from those of its parts. */
interface Derived {
    List<Estimate> from(Row row);
}
