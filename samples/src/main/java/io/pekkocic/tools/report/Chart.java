package io.pekkocic.tools.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * A chart as SVG: grouped bars or lines, over evenly spaced categories.
 *
 * <pre>{@code
 * Chart.bars("Throughput", "messages a second").add("plain", "ring", 3.5e6).toSvg()
 * }</pre>
 */
public final class Chart {
  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#6a3d9a", "#8c6d31",
          "#a6b727", "#b2182b", "#7f8c9a", "#1f2933", "#f4a582");
  private static final int LEFT = 76;
  private static final int TOP = 56;
  private static final int HEIGHT = 300;
  private static final int LEGEND_ROW = 20;
  private static final double CHARACTER = 7;

  private final boolean bars;
  private final String title;
  private final String valueLabel;
  private final List<String> categories = new ArrayList<>();
  private final Map<String, Map<String, Double>> series = new LinkedHashMap<>();
  private String categoryLabel = "";
  private boolean logarithmic;

  private Chart(boolean bars, String title, String valueLabel) {
    this.bars = bars;
    this.title = title;
    this.valueLabel = valueLabel;
  }

  /** Starts a chart with a group of bars for each category. */
  public static Chart bars(String title, String valueLabel) {
    return new Chart(true, title, valueLabel);
  }

  /** Starts a chart with a line for each series. */
  public static Chart lines(String title, String valueLabel) {
    return new Chart(false, title, valueLabel);
  }

  /** Names what the categories are, under the horizontal axis. */
  public Chart categoryLabel(String label) {
    categoryLabel = label;
    return this;
  }

  /** Spaces the values by powers of ten. */
  public Chart logarithmic() {
    logarithmic = true;
    return this;
  }

  /** Adds a value, unless it is not finite. Series and categories keep the order of first use. */
  public Chart add(String seriesName, String category, double value) {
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

  private static double longest(Iterable<String> labels) {
    int length = 0;
    for (String label : labels) {
      length = Math.max(length, label.length());
    }
    return length * CHARACTER;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("\\p{Cc}", " ");
  }

  private final class Drawing {
    private final StringBuilder svg = new StringBuilder();
    private final Axis axis =
        logarithmic
            ? Axis.logarithmic(values().filter(value -> value > 0).summaryStatistics())
            : Axis.linear(values().summaryStatistics());
    private final double slot =
        Math.max(
            Math.max(longest(categories) + 12, bars ? series.size() * 12 + 16 : 0),
            600.0 / Math.max(1, categories.size()));
    private final double right = LEFT + slot * Math.max(1, categories.size());

    String draw() {
      double width = Math.max(right + 60 + longest(series.keySet()), LEFT + title.length() * 9.0);
      int height = TOP + Math.max(HEIGHT + 60, series.size() * LEGEND_ROW + 10);
      line(
          "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%d' viewBox='0 0 %.0f %d'"
              + " role='img' font-family='system-ui,sans-serif' font-size='12' fill='#3e4c59'>",
          width, height, width, height);
      line("<title>%s</title><rect width='100%%' height='100%%' fill='#fff'/>", escape(title));
      line("<text x='%d' y='30' font-size='16' font-weight='600'>%s</text>", LEFT, escape(title));
      axes();
      int index = 0;
      for (Map.Entry<String, Map<String, Double>> entry : series.entrySet()) {
        series(index++, entry.getKey(), entry.getValue());
      }
      return svg.append("</svg>\n").toString();
    }

    private void axes() {
      for (double tick : axis.ticks()) {
        line("<path d='M%d %.1fH%.1f' stroke='#e4e7eb'/>", LEFT, y(tick), right);
        line(
            "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
            LEFT - 8, y(tick) + 4, Axis.label(tick));
      }
      line("<path d='M%d %.1fH%.1f' stroke='#7b8794'/>", LEFT, y(0), right);
      categories.forEach(category -> centred(x(category), TOP + HEIGHT + 20, category));
      centred((LEFT + right) / 2, TOP + HEIGHT + 44, categoryLabel);
      line(
          "<text transform='translate(20 %d) rotate(-90)' text-anchor='middle'>%s</text>",
          TOP + HEIGHT / 2, escape(valueLabel + (logarithmic ? " (log scale)" : "")));
    }

    private void series(int index, String name, Map<String, Double> values) {
      String colour = COLOURS.get(index % COLOURS.size());
      int legendY = TOP + index * LEGEND_ROW;
      line(
          "<rect x='%.1f' y='%d' width='12' height='12' rx='2' fill='%s'/>",
          right + 20, legendY, colour);
      line("<text x='%.1f' y='%d'>%s</text>", right + 38, legendY + 10, escape(name));
      List<String> points = new ArrayList<>();
      for (String category : categories) {
        Double value = values.get(category);
        if (value == null) {
          continue;
        }
        String hint = escape(name + ", " + category + ": " + Axis.label(value));
        if (bars) {
          bar(index, category, value, colour, hint);
        } else {
          points.add(String.format(Locale.ROOT, "%.1f,%.1f", x(category), y(value)));
          line(
              "<circle cx='%.1f' cy='%.1f' r='3.5' fill='%s'><title>%s</title></circle>",
              x(category), y(value), colour, hint);
        }
      }
      if (!bars) {
        // Dashes keep a line visible when another runs along it.
        line(
            "<polyline points='%s' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
            String.join(" ", points), colour, index % 2 == 0 ? "none" : "7 4");
      }
    }

    private void bar(int index, String category, double value, String colour, String hint) {
      double width = Math.min(64, (slot - 16) / series.size());
      double left = x(category) + (index - series.size() / 2.0) * width;
      double top = Math.min(y(value), y(0));
      line(
          "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' fill='%s'><title>%s</title></rect>",
          left + 1, top, width - 2, Math.abs(y(0) - y(value)), colour, hint);
      if (width >= 5 * CHARACTER) {
        centred(left + width / 2, top - 5, Axis.label(value));
      }
    }

    private void centred(double x, double y, String text) {
      line("<text x='%.1f' y='%.1f' text-anchor='middle'>%s</text>", x, y, escape(text));
    }

    private double x(String category) {
      return LEFT + slot * (categories.indexOf(category) + 0.5);
    }

    private double y(double value) {
      return TOP + HEIGHT * (1 - axis.share(value));
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    private void line(String format, Object... arguments) {
      svg.append(String.format(Locale.ROOT, format, arguments)).append('\n');
    }
  }
}
