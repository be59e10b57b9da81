package dev.ettore.problem;

import dev.ettore.problem.keys.Keys;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code H(t) = free + interaction × envelope(t) × interacting + drives}. Each {@code with} method returns a changed copy. */
public final class DrivenModel implements Model {
    private final OperatorModel base;
    private final Formula envelope;
    private final List<Drive> drives;

    private DrivenModel(OperatorModel base, Formula envelope, List<Drive> drives) {
        this.base = base;
        this.envelope = envelope;
        this.drives = drives;
    }

    /** The same Hamiltonian, to which drives can be added. */
    public static DrivenModel of(OperatorModel base) {
        return new DrivenModel(base, Formula.of(1), List.of());
    }

    /** Sets the function of time that multiplies the interaction, by default 1. */
    public DrivenModel withEnvelope(Formula factor) {
        Require.sameOnAllSites(Keys.INTERACTION, factor);
        return new DrivenModel(base, factor, drives);
    }

    /** Adds a term. */
    public DrivenModel withDrive(Drive drive) {
        return new DrivenModel(
                base, envelope, Stream.concat(drives.stream(), Stream.of(drive)).toList());
    }

    /** The model without its envelope and drives. */
    public OperatorModel base() {
        return base;
    }

    /** See {@link #withEnvelope}. */
    public Formula envelope() {
        return envelope;
    }

    @Override
    public List<Drive> drives() {
        return drives;
    }

    @Override
    public int modes() {
        return base.modes();
    }

    @Override
    public double interaction() {
        return base.interaction();
    }

    @Override
    public boolean isDriven() {
        return envelope.expression().dependsOnTime() || Model.super.isDriven();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DrivenModel that
                && base.equals(that.base)
                && envelope.equals(that.envelope)
                && drives.equals(that.drives);
    }

    @Override
    public int hashCode() {
        return Objects.hash(base, envelope, drives);
    }

    @Override
    public String toString() {
        return "DrivenModel[base=" + base + ", envelope=" + envelope + ", drives=" + drives + "]";
    }
}
