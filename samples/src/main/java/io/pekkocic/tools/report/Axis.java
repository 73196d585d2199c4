package io.pekkocic.tools.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** A chart's axis of values, from one round number to another. */
record Axis(List<Double> ticks, boolean logarithmic) {
  private static final int MAX_TICKS = 10;

  static Axis linear(DoubleSummaryStatistics values) {
    double low = Math.min(0, values.getMin());
    double high = values.getMax() > low ? Math.max(0, values.getMax()) : low + 1;
    double rough = (high - low) / 6;
    double power = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    return new Axis(steps(low / step, high / step).mapToObj(i -> i * step).toList(), false);
  }

  static Axis logarithmic(DoubleSummaryStatistics positiveValues) {
    if (positiveValues.getCount() == 0) {
      return new Axis(List.of(1.0, 10.0), true);
    }
    // The smallest value stays above the axis.
    double low = Math.log10(positiveValues.getMin()) - 0.01;
    double high = Math.log10(positiveValues.getMax());
    return new Axis(steps(low, high).mapToObj(i -> Math.pow(10, i)).toList(), true);
  }

  /** As {@link #logarithmic}, but with ticks at 2 and 5 too, if the values span few decades. */
  static Axis finelyLogarithmic(DoubleSummaryStatistics positiveValues) {
    Axis coarse = logarithmic(positiveValues);
    if (positiveValues.getCount() == 0) {
      return coarse;
    }
    NavigableSet<Double> ticks = new TreeSet<>();
    coarse.ticks.forEach(decade -> ticks.addAll(List.of(decade, 2 * decade, 5 * decade)));
    double low = Objects.requireNonNull(ticks.lower(positiveValues.getMin()));
    double high = Objects.requireNonNull(ticks.ceiling(positiveValues.getMax()));
    List<Double> fine = List.copyOf(ticks.subSet(low, true, high, true));
    return fine.size() > MAX_TICKS ? coarse : new Axis(fine, true);
  }

  private static IntStream steps(double low, double high) {
    return IntStream.rangeClosed((int) Math.floor(low), (int) Math.ceil(high));
  }

  /** Returns where a value lies, from 0 at the first tick to 1 at the last. */
  double share(double value) {
    double low = scaled(ticks.get(0));
    double high = scaled(ticks.get(ticks.size() - 1));
    return Math.max(0, (scaled(value) - low) / (high - low));
  }

  private double scaled(double value) {
    return logarithmic ? Math.log10(Math.max(value, Double.MIN_NORMAL)) : value;
  }

  /** Returns a value to three digits, as in 0.125, 12.5k and 3M. */
  static String label(double value) {
    BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3));
    int thousands = Math.max(0, Math.min(3, (rounded.precision() - rounded.scale() - 1) / 3));
    return rounded.movePointLeft(3 * thousands).stripTrailingZeros().toPlainString()
        + List.of("", "k", "M", "G").get(thousands);
  }
}
