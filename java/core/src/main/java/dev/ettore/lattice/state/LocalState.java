package dev.ettore.lattice.state;

import dev.ettore.lattice.majorana.Summand;
import dev.ettore.numeric.Backend;
import dev.ettore.numeric.random.Moments;
import java.util.List;

/** A state on the modes of a region. */
public interface LocalState {
    /** A new evaluator, which the caller closes. */
    Expectations open(Backend backend);

    /** The expectation of a Hermitian operator. */
    default double expectation(List<Summand> operator, Backend backend) {
        Moments total = new Moments();
        try (Expectations expectations = open(backend)) {
            for (Summand term : operator)
                expectations.add(term.monomial().indices(), term.monomial().degree(), term.coefficient(), total);
            expectations.flush(total);
        }
        return total.sum;
    }
}
