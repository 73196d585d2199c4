package io.pekkocic.tools.bench;

import java.util.List;
import java.util.function.ToDoubleFunction;

/** Takes the middle one of several runs' figures. */
public final class Median {
  private Median() {}

  /** Returns 0 for no values. */
  public static <T> double median(List<T> values, ToDoubleFunction<T> figure) {
    double[] sorted = values.stream().mapToDouble(figure).sorted().toArray();
    return sorted.length == 0
        ? 0
        : (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
  }
}
