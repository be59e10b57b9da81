package dev.ettore.method.summed.diagram;

import static dev.ettore.numeric.kernel.Lanes.LANES;

/** One sample in each lane. Arrays go by position and lane; position 0 is the earliest vertex, and the last is the observable. */
public final class Draw {
    /** Stands for the place of an insertion that has several. */
    public static final int SEVERAL = -1;

    public final int order;

    public final Anchor anchor;

    /** The time of the observable. */
    public double time;

    /** Indices into the vertices, and at the last position into the observable's terms. */
    public final int[][] picks;

    public final int[][] places;
    public final double[][] times;

    private final Insertion[] vertices;
    private final Insertion[] terms;

    public Draw(int order, Insertion[] vertices, Insertion[] terms, Anchor anchor) {
        this.anchor = anchor;
        this.order = order;
        this.vertices = vertices;
        this.terms = terms;
        picks = new int[order + 1][LANES];
        places = new int[order + 1][LANES];
        times = new double[order + 1][LANES];
    }

    public Insertion insertion(int position, int lane) {
        return (position >= firstTerm() ? terms : vertices)[picks[position][lane]];
    }

    /** Takes the times and the vertices of another, and leaves the term as it is. */
    void follow(Draw other) {
        time = other.time;
        for (int position = 0; position <= order; position++)
            System.arraycopy(other.times[position], 0, times[position], 0, LANES);
        for (int position = 0; position < order; position++) {
            System.arraycopy(other.picks[position], 0, picks[position], 0, LANES);
            System.arraycopy(other.places[position], 0, places[position], 0, LANES);
        }
    }

    /** The first position that holds the term. */
    public int firstTerm() {
        return anchor == Anchor.ITSELF ? order - 1 : order;
    }

    public void setTerm(int lane, int term) {
        for (int position = firstTerm(); position <= order; position++) {
            picks[position][lane] = term;
            places[position][lane] = terms[term].solePlace();
        }
    }
}
