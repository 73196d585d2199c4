package io.pekkocic.tools.report;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Panels of horizontal bars as SVG, as wide as a README. Every bar starts at zero, is in proportion
 * to its value, and has that value beside it.
 *
 * <pre>{@code
 * new BarChart("Messages a second").add("ring", "plain", 3.5e6).toSvg()
 * }</pre>
 */
public final class BarChart {
  private static final int WIDTH = 800;
  private static final int MARGIN = 16;
  private static final int TOP = 64;
  private static final int ROW = 18;
  private static final int HEADING = 34;
  private static final int ROOM_FOR_VALUE = 52;
  private static final int MOST_COLUMNS = 4;

  private final String title;
  private final Map<String, Map<String, Double>> panels = new LinkedHashMap<>();
  private final Set<String> rows = new LinkedHashSet<>();
  private String note = "";
  private String highlighted = "";
  private boolean ownScales;

  /** Starts a chart whose panels share one scale. */
  public BarChart(String title) {
    this.title = title;
  }

  /** Sets a line of text under the title. */
  public BarChart note(String text) {
    note = text;
    return this;
  }

  /** Gives one row's bars a colour of their own. */
  public BarChart highlight(String row) {
    highlighted = row;
    return this;
  }

  /** Lets the longest bar of each panel fill that panel. */
  public BarChart ownScales() {
    ownScales = true;
    return this;
  }

  /** Adds a bar, unless its value is negative or not finite. Panels and rows keep their order. */
  public BarChart add(String panel, String row, double value) {
    rows.add(row);
    Map<String, Double> bars = panels.computeIfAbsent(panel, name -> new LinkedHashMap<>());
    if (Double.isFinite(value) && value >= 0) {
      bars.put(row, value);
    }
    return this;
  }

  /** Returns the chart as an SVG document. */
  public String toSvg() {
    int bands = Math.max(1, (panels.size() + MOST_COLUMNS - 1) / MOST_COLUMNS);
    int columns = Math.max(1, (panels.size() + bands - 1) / bands);
    int height = HEADING + rows.size() * ROW;
    double left = MARGIN + Math.min(WIDTH / 2.0, Svg.widthOfLongest(rows)) + 8;
    double width = (WIDTH - left) / columns;
    Svg svg = new Svg(title, WIDTH, TOP + bands * height);
    svg.add("<text x='%d' y='50'>%s</text>", MARGIN, Svg.escape(note));
    int index = 0;
    for (var panel : panels.entrySet()) {
      int top = TOP + index / columns * height;
      if (index % columns == 0) {
        drawNames(svg, left - 8, top);
      }
      drawPanel(
          svg, panel.getKey(), panel.getValue(), left + index++ % columns * width, top, width);
    }
    return svg.toString();
  }

  private void drawNames(Svg svg, double right, int top) {
    int y = top;
    for (String row : rows) {
      y += ROW;
      svg.add(
          "<text x='%.1f' y='%d' text-anchor='end' font-weight='%d'>%s</text>",
          right, y + 15, row.equals(highlighted) ? 600 : 400, Svg.escape(row));
    }
  }

  private void drawPanel(
      Svg svg, String name, Map<String, Double> bars, double left, int top, double width) {
    double most = greatest(ownScales ? List.of(bars) : panels.values());
    svg.add("<text x='%.1f' y='%d' font-weight='600'>%s</text>", left, top + 12, Svg.escape(name));
    svg.add("<path d='M%.1f %dv%d' stroke='#7b8794'/>", left, top + ROW, rows.size() * ROW + 4);
    int y = top;
    for (String row : rows) {
      y += ROW;
      Double value = bars.get(row);
      if (value != null) {
        double length = most == 0 ? 0 : (width - ROOM_FOR_VALUE) * value / most;
        svg.add(
            "<rect x='%.1f' y='%d' width='%.1f' height='13' fill='%s'><title>%s</title></rect>",
            left,
            y + 4,
            length,
            row.equals(highlighted) ? "#e69f00" : "#0072b2",
            Svg.escape(row + ", " + name));
        svg.add("<text x='%.1f' y='%d'>%s</text>", left + length + 4, y + 15, Axis.label(value));
      }
    }
  }

  private static double greatest(Collection<Map<String, Double>> panels) {
    return panels.stream().flatMap(bars -> bars.values().stream()).reduce(0.0, Math::max);
  }
}
