package dev.ettore.diagram;

import java.util.Arrays;
import dev.ettore.keldysh.EntryKernel;
import dev.ettore.free.FreeField;
import java.util.stream.IntStream;
import java.util.LinkedHashMap;
import java.util.List;
import dev.ettore.keldysh.TwinSpinTree;
import static dev.ettore.numeric.kernel.Lanes.ENTRY;
import static dev.ettore.numeric.kernel.Lanes.LANES;

/**
 * The occupations of many waves from one elimination, where the spins are twins.
 *
 * <p>A sample is linear in each of the observable's two legs, and vanishes unless one of them has an anticommutator
 * with the latest vertex. So it is {@code Re v̄_ℓ Σ_m K_m v_m}, where v lists a wave's correlation and anticommutator
 * with each vertex, and ℓ is that last one. The kernel K comes from a tree whose last rows are the unit vectors.
 */
final class KernelFamily implements FamilyIntegrand {
  /** The operations of adding one contraction to a wave's sum. */
  private static final double CLOSING_COST = 20;

  private final int order;
  private final int link;
  private final TwinSpinSum sum;
  private final EntryKernel entries;
  private final FamilyIntegrand stable;
  private final int[] family;
  private final int[][] waves;
  private final FreeField.Legs last;
  private final double[] time = {Double.NaN};
  private final List<List<TwinSpinTree.Entry>> products;
  private final double[][] kernel;
  private final double[] contraction = new double[2 * ENTRY];
  private final double[] closed;

  /** The forms are those of the family's members, which must increase. */
  KernelFamily(WickDiagrams diagrams, int[] family, List<LocalForm> forms, int order, boolean liftsPivots) {
    this.order = order;
    this.family = family;
    link = 2 * order - 2;
    entries = EntryKernel.of(diagrams.backend);
    LocalForm units = units(forms.getFirst(), order);
    products = List.copyOf(units.products().keySet());
    FreeField.Worker worker = diagrams.workers()[0];
    sum = new TwinSpinSum(diagrams, worker, units, order, liftsPivots);
    sum.connectUnits();
    stable = new WickFamily(diagrams, family[0], order, liftsPivots);
    waves = forms.stream().map(form -> new int[] {form.places().getFirst()}).toArray(int[][]::new);
    last = worker.lastLegs(waves.length, 1);
    kernel = new double[2 * order][ENTRY];
    closed = new double[family.length * ENTRY];
  }

  static boolean takes(LocalForm form) { return form.places().size() == 1 && form.products().keySet().stream().allMatch(product -> product.size() == 1); }

  /** Rows 2j and 2j + 1 stand for the anticommutator and the correlation with vertex j. */
  private static LocalForm units(LocalForm form, int order) {
    int link = 2 * order - 2;
    LocalForm units = new LocalForm(IntStream.range(0, 2 * order).boxed().toList(), new LinkedHashMap<>());
    form.products().forEach((product, coefficient) -> {
      boolean isOtherSpin = product.getFirst().isOtherSpin();
      for (int m = 0; m < 2 * order; m++) {
        if (m == link) continue;
        units.products().put(List.of(new TwinSpinTree.Entry(link, m, isOtherSpin)), coefficient);
        units.products().put(List.of(new TwinSpinTree.Entry(m, link, isOtherSpin)), coefficient);
      }
    });
    return units;
  }

  static double cost(WickDiagrams diagrams, LocalForm form, double members, int order) {
    return TwinSpinSum.cost(diagrams, units(form, order), order) / members + order * (2 * diagrams.pairCost() + CLOSING_COST);
  }

  @Override public void evaluate(Draw draw, int[] members, double[][] out) {
    if (draw.time != time[0]) {
      time[0] = draw.time;
      last.load(time, waves);
    }
    sum.fillVertices(draw);
    if (!sum.eliminate()) {
      stable.evaluate(draw, members, out);
      return;
    }
    for (double[] entry : kernel) Arrays.fill(entry, 0);
    for (int p = 0; p < products.size(); p++) {
      TwinSpinTree.Entry entry = products.get(p).getFirst();
      sum.addProduct(p, entry.row() == link ? 1 : -1, kernel[entry.row() + entry.column() - link]);
    }
    Arrays.fill(closed, 0, members.length * ENTRY, 0);
    for (int j = 0; j < order; j++) {
      for (int m = 0, leg = 0; m < members.length; m++) {
        if (family[leg] != members[m]) leg = Arrays.binarySearch(family, members[m]);
        sum.vertex(j).contract(0, last, leg, contraction);
        entries.addProduct(kernel[2 * j + 1], contraction, ENTRY, 1, closed, m * ENTRY);
        if (2 * j != link) entries.addProduct(kernel[2 * j], contraction, 0, 1, closed, m * ENTRY);
        else close(m * ENTRY, out[m]);
        leg = Math.min(leg + 1, family.length - 1);
      }
    }
  }

  private void close(int at, double[] out) {
    for (int lane = 0; lane < LANES; lane++) out[lane] = contraction[lane] * closed[at + lane] + contraction[LANES + lane] * closed[at + LANES + lane];
  }
}
