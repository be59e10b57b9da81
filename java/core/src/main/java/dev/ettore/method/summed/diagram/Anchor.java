package dev.ettore.method.summed.diagram;

/** What the latest vertex of a sample is tied to. */
public enum Anchor {
    /** The places of the observable's term. */
    PLACE,

    /** Nothing: the observable is made of waves. */
    NONE,

    /** It is itself the term, since the observable has been taken into its legs; see {@link DressedDiagrams}. */
    ITSELF
}
