package io.pekkocic.tools.report;

import java.util.ArrayList;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** A chart as SVG: panels of lines, two abreast, that share their series and an axis of sizes. */
public final class SizeChart {
  private static final int WIDTH = 800;
  private static final int MARGIN = 16;
  private static final int PANEL_WIDTH = WIDTH / 2;
  private static final int PANEL_HEIGHT = 270;
  // The plot's place in its panel, and how far the first and last sizes are from its sides.
  private static final int LEFT = 58;
  private static final int TOP = 36;
  private static final int PLOT_WIDTH = 322;
  private static final int PLOT_HEIGHT = 180;
  private static final int INSET = 14;
  private static final int LEGEND_ROW = 22;
  private static final double CHARACTER = 7.8;

  private final String title;
  private final String sizeLabel;
  private final Map<String, Panel> panels = new LinkedHashMap<>();
  private final List<String> series = new ArrayList<>();
  private final NavigableSet<Integer> sizes = new TreeSet<>();

  /** Starts a chart with no panels. */
  public SizeChart(String title, String sizeLabel) {
    this.title = title;
    this.sizeLabel = sizeLabel;
  }

  /** Returns the panel with this heading. Panels and series keep the order of first use. */
  public Panel panel(String heading) {
    return panels.computeIfAbsent(heading, Panel::new);
  }

  /** Returns the chart as an SVG document. */
  public String toSvg() {
    double entry = 44 + CHARACTER * series.stream().mapToInt(String::length).max().orElse(0);
    int abreast = Math.max(1, (int) ((WIDTH - 2 * MARGIN) / entry));
    int top = 44 + LEGEND_ROW * ((series.size() + abreast - 1) / abreast);
    Svg svg = new Svg(title, WIDTH, top + PANEL_HEIGHT * ((panels.size() + 1) / 2));
    svg.add("<g font-size='14'>");
    for (int i = 0; i < series.size(); i++) {
      double x = MARGIN + entry * (i % abreast);
      int y = 52 + LEGEND_ROW * (i / abreast);
      svg.add("<path d='M%.1f %dh24' %s/>", x, y, stroke(series.get(i)));
      svg.add("<text x='%.1f' y='%d'>%s</text>", x + 30, y + 5, Svg.escape(series.get(i)));
    }
    int index = 0;
    for (Panel panel : panels.values()) {
      svg.add(
          "<g transform='translate(%d %d)'>",
          PANEL_WIDTH * (index % 2), top + PANEL_HEIGHT * (index / 2));
      panel.draw(svg);
      svg.add("</g>");
      index++;
    }
    svg.add("</g>");
    return svg.toString();
  }

  private String stroke(String name) {
    return "fill='none' stroke-width='2.5' stroke='" + Svg.colour(series.indexOf(name)) + "'";
  }

  private double x(int size) {
    double span = Math.log((double) sizes.last() / sizes.first());
    double share = span == 0 ? 0.5 : Math.log((double) size / sizes.first()) / span;
    return LEFT + INSET + (PLOT_WIDTH - 2 * INSET) * share;
  }

  /** One measure, with an axis of values of its own. */
  public final class Panel {
    private final String heading;
    private final Map<String, SortedMap<Integer, Double>> lines = new LinkedHashMap<>();
    private final Map<String, Double> limits = new LinkedHashMap<>();
    private boolean logarithmic;

    private Panel(String heading) {
      this.heading = heading;
    }

    /** Spaces the values by their logarithms, so that equal ratios look alike. */
    public Panel logarithmic() {
      logarithmic = true;
      return this;
    }

    /** Marks a value with a labelled, dashed line. */
    public Panel limit(String label, double value) {
      limits.put(label, value);
      return this;
    }

    /** Sets a series' value at a positive size, unless the value is not finite. */
    public Panel add(String seriesName, int size, double value) {
      if (!series.contains(seriesName)) {
        series.add(seriesName);
      }
      sizes.add(size);
      if (Double.isFinite(value)) {
        lines.computeIfAbsent(seriesName, name -> new TreeMap<>()).put(size, value);
      }
      return this;
    }

    private void draw(Svg svg) {
      Axis axis = axis();
      svg.add(
          "<text x='%d' y='20' font-weight='600'>%s</text>",
          MARGIN, Svg.escape(heading + (logarithmic ? " (log scale)" : "")));
      drawAxes(svg, axis);
      limits.forEach(
          (label, value) -> {
            svg.add(
                "<path d='M%d %.1fh%d' stroke='#3e4c59' stroke-dasharray='5 4'/>",
                LEFT, y(axis, value), PLOT_WIDTH);
            // At the top of the plot, a label above the line would run into the heading.
            double baseline = y(axis, value) + (y(axis, value) < TOP + 16 ? 16 : -5);
            svg.add("<text x='%d' y='%.1f'>%s</text>", LEFT + 4, baseline, Svg.escape(label));
          });
      lines.forEach((name, values) -> drawLine(svg, axis, name, values));
    }

    private Axis axis() {
      List<Double> values = new ArrayList<>(limits.values());
      lines.values().stream().map(Map::values).flatMap(Collection::stream).forEach(values::add);
      DoubleSummaryStatistics range =
          values.stream()
              .mapToDouble(value -> value)
              .filter(value -> value > 0)
              .summaryStatistics();
      return logarithmic ? Axis.finelyLogarithmic(range) : Axis.linear(range);
    }

    private void drawAxes(Svg svg, Axis axis) {
      int bottom = TOP + PLOT_HEIGHT;
      for (double tick : axis.ticks()) {
        svg.add("<path d='M%d %.1fh%d' stroke='#e4e7eb'/>", LEFT, y(axis, tick), PLOT_WIDTH);
        svg.add(
            "<text x='%d' y='%.1f' text-anchor='end'>%s</text>",
            LEFT - 6, y(axis, tick) + 5, Axis.label(tick));
      }
      svg.add("<path d='M%d %dh%d' stroke='#7b8794'/>", LEFT, bottom, PLOT_WIDTH);
      double taken = Double.POSITIVE_INFINITY;
      // From the right, so that the largest size has its label however close the others are.
      for (int size : sizes.descendingSet()) {
        svg.add("<path d='M%.1f %dv5' stroke='#7b8794'/>", x(size), bottom);
        String label = Axis.label(size);
        double half = label.length() * CHARACTER / 2 + 2;
        if (x(size) + half <= taken) {
          centred(svg, x(size), bottom + 20, label);
          taken = x(size) - half;
        }
      }
      centred(svg, LEFT + PLOT_WIDTH / 2.0, bottom + 40, sizeLabel + " (log scale)");
    }

    private void drawLine(Svg svg, Axis axis, String name, SortedMap<Integer, Double> values) {
      List<String> points = new ArrayList<>();
      values.forEach(
          (size, value) -> {
            points.add(String.format(Locale.ROOT, "%.1f,%.1f", x(size), y(axis, value)));
            svg.add(
                "<circle cx='%.1f' cy='%.1f' r='4' fill='%s'><title>%s, %,d: %s</title></circle>",
                x(size),
                y(axis, value),
                Svg.colour(series.indexOf(name)),
                Svg.escape(name),
                size,
                Axis.label(value));
          });
      svg.add("<polyline points='%s' %s/>", String.join(" ", points), stroke(name));
    }
  }

  private static double y(Axis axis, double value) {
    return TOP + PLOT_HEIGHT * (1 - axis.share(value));
  }

  private static void centred(Svg svg, double x, int y, String text) {
    svg.add("<text x='%.1f' y='%d' text-anchor='middle'>%s</text>", x, y, Svg.escape(text));
  }
}
