package io.pekkocic.tools.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A chart as SVG: a line for each series, over evenly spaced categories. */
public final class LineChart {
  private static final int LEFT = 76;
  private static final int TOP = 56;
  private static final int HEIGHT = 300;
  private static final int LEGEND_ROW = 20;

  private final String title;
  private final String valueLabel;
  private final List<String> categories = new ArrayList<>();
  private final Map<String, Map<String, Double>> series = new LinkedHashMap<>();
  private String categoryLabel = "";
  private boolean logarithmic;

  /** Starts a chart with no series. */
  public LineChart(String title, String valueLabel) {
    this.title = title;
    this.valueLabel = valueLabel;
  }

  /** Names what the categories are, under the horizontal axis. */
  public LineChart categoryLabel(String label) {
    categoryLabel = label;
    return this;
  }

  /** Spaces the values by powers of ten. */
  public LineChart logarithmic() {
    logarithmic = true;
    return this;
  }

  /** Adds a value, unless it is not finite. Series and categories keep the order of first use. */
  public LineChart add(String seriesName, String category, double value) {
    if (!categories.contains(category)) {
      categories.add(category);
    }
    Map<String, Double> values = series.computeIfAbsent(seriesName, name -> new LinkedHashMap<>());
    if (Double.isFinite(value)) {
      values.put(category, value);
    }
    return this;
  }

  /** Returns the chart as an SVG document. */
  public String toSvg() {
    return new Drawing().draw();
  }

  private DoubleStream values() {
    return series.values().stream().flatMap(row -> row.values().stream()).mapToDouble(v -> v);
  }

  private final class Drawing {
    private final Axis axis =
        logarithmic
            ? Axis.logarithmic(values().filter(value -> value > 0).summaryStatistics())
            : Axis.linear(values().summaryStatistics());
    private final double slot =
        Math.max(Svg.widthOfLongest(categories) + 6, 480.0 / Math.max(1, categories.size()));
    private final double right = LEFT + slot * Math.max(1, categories.size());
    private final Svg svg =
        new Svg(
            title,
            Math.max(right + 60 + Svg.widthOfLongest(series.keySet()), LEFT + title.length() * 9.0),
            TOP + Math.max(HEIGHT + 60, series.size() * LEGEND_ROW + 10));

    String draw() {
      axes();
      int index = 0;
      for (Map.Entry<String, Map<String, Double>> entry : series.entrySet()) {
        series(index++, entry.getKey(), entry.getValue());
      }
      return svg.toString();
    }

    private void axes() {
      for (double tick : axis.ticks()) {
        svg.add("<path d='M%d %.1fH%.1f' stroke='#e4e7eb'/>", LEFT, y(tick), right);
        svg.add(
            "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
            LEFT - 8, y(tick) + 4, Axis.label(tick));
      }
      svg.add("<path d='M%d %.1fH%.1f' stroke='#7b8794'/>", LEFT, y(0), right);
      categories.forEach(category -> centred(x(category), TOP + HEIGHT + 20, category));
      centred((LEFT + right) / 2, TOP + HEIGHT + 44, categoryLabel);
      svg.add(
          "<text transform='translate(20 %d) rotate(-90)' text-anchor='middle'>%s</text>",
          TOP + HEIGHT / 2, Svg.escape(valueLabel + (logarithmic ? " (log scale)" : "")));
    }

    private void series(int index, String name, Map<String, Double> values) {
      String colour = Svg.colour(index);
      int legendY = TOP + index * LEGEND_ROW;
      svg.add(
          "<rect x='%.1f' y='%d' width='12' height='12' rx='2' fill='%s'/>",
          right + 20, legendY, colour);
      svg.add("<text x='%.1f' y='%d'>%s</text>", right + 38, legendY + 10, Svg.escape(name));
      List<String> points = new ArrayList<>();
      for (String category : categories) {
        Double value = values.get(category);
        if (value == null) {
          continue;
        }
        String hint = Svg.escape(name + ", " + category + ": " + Axis.label(value));
        points.add(String.format(Locale.ROOT, "%.1f,%.1f", x(category), y(value)));
        svg.add(
            "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'><title>%s</title></circle>",
            x(category), y(value), colour, hint);
      }
      // Dashes keep a line visible when another runs along it.
      svg.add(
          "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
          String.join(" ", points), colour, index % 2 == 0 ? "none" : "7 4");
    }

    private void centred(double x, double y, String text) {
      svg.add("<text x='%.1f' y='%.1f' text-anchor='middle'>%s</text>", x, y, Svg.escape(text));
    }

    private double x(String category) {
      return LEFT + slot * (categories.indexOf(category) + 0.5);
    }

    private double y(double value) {
      return TOP + HEIGHT * (1 - axis.share(value));
    }
  }
}
