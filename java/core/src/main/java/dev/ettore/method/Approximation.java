package dev.ettore.method;

import dev.ettore.method.sampling.Ledger;
import java.util.List;
import java.util.Optional;

/** A method whose error does not fall with more work. It finds each value in several ways, its closures, and leaves them in the ledger. */
public interface Approximation extends Solver {

    /** What every result says of itself. */
    String warning();

    /** Their names. */
    List<String> closures();

    /** One closure's values for a member at one of the couplings, by time and then observable. Empty or NaN where there are none. */
    double[] values(String closure, int member, int coupling, Ledger ledger);

    @Override
    default Optional<Approximation> approximation() {
        return Optional.of(this);
    }
}
