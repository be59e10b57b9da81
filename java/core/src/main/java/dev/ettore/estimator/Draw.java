package dev.ettore.estimator;

import static dev.ettore.numeric.SchurKernel.LANES;

/** One sample in each lane. Arrays go by position and lane; position 0 is the earliest vertex, and the last is the observable. */
final class Draw {
    /** Stands for the place of an operand that has several. */
    static final int SEVERAL = -1;

    final int order;

    /** Indices into the vertices, and at the last position into the observable's terms. */
    final int[][] picks;

    final int[][] places;
    final double[][] times;

    private final Operand[] vertices;
    private final Operand[] terms;

    Draw(int order, Operand[] vertices, Operand[] terms) {
        this.order = order;
        this.vertices = vertices;
        this.terms = terms;
        picks = new int[order + 1][LANES];
        places = new int[order + 1][LANES];
        times = new double[order + 1][LANES];
    }

    Operand operand(int position, int lane) {
        return (position == order ? terms : vertices)[picks[position][lane]];
    }

    void setTerm(int lane, int term) {
        picks[order][lane] = term;
        places[order][lane] = terms[term].solePlace();
    }
}
