package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.diagram.Layout.Point;
import io.pekkocic.testkit.history.Checkpoint.Kind;
import java.util.function.Consumer;

/** One row that names the symbols under a diagram. */
final class Legend {
  private static final int SYMBOL_WIDTH = 30;
  private static final int CHARACTER_WIDTH = 7;

  private final Markup svg;
  private final int y;
  private int x;

  private Legend(Markup svg, Point start) {
    this.svg = svg;
    this.x = start.x();
    this.y = start.y();
  }

  /** Draws the legend, and returns where it ends. */
  static int draw(Markup svg, Point start, Marks marks, Layout layout) {
    Legend legend = new Legend(svg, start);
    legend.checkpoint("basic", Kind.BASIC, false);
    legend.checkpoint("forced", Kind.FORCED, false);
    legend.entry(
        "", "timestamp", at -> svg.add("<text x='%s' y='%s'>(n)</text>", at.x(), at.y() + 4));
    if (!marks.useless().isEmpty()) {
      legend.checkpoint("useless", Kind.BASIC, true);
    }
    if (marks.path().isPresent()) {
      legend.arrow("fault", marks.isCycle() ? "Z-cycle" : "zigzag path");
    }
    boolean consistent = marks.cut().orphans().isEmpty();
    legend.entry(
        "",
        consistent ? "line" : "global checkpoint",
        at -> svg.add("<path class='cut' d='M%s %sh20'/>", at.x() - 10, at.y()));
    if (!consistent) {
      legend.arrow("fault", "orphan");
    }
    if (layout.messages().stream().anyMatch(marks.cut().inTransit()::contains)) {
      legend.arrow("transit", "in transit");
    }
    if (!layout.gaps().isEmpty()) {
      legend.entry("", "left out", at -> Shapes.gap(svg, at));
    }
    return legend.x;
  }

  private void checkpoint(String name, Kind kind, boolean useless) {
    entry(useless ? "useless" : "", name, at -> Shapes.checkpoint(svg, at, kind, useless));
  }

  private void arrow(String style, String name) {
    entry(
        style,
        name,
        at -> Shapes.arrow(svg, new Point(at.x() - 12, y), at, new Point(at.x() + 12, y)));
  }

  private void entry(String style, String name, Consumer<Point> symbol) {
    svg.add("<g class='%s'>", style);
    symbol.accept(new Point(x + SYMBOL_WIDTH / 2, y));
    svg.add("</g><text class='note' x='%s' y='%s'>%s</text>", x + SYMBOL_WIDTH + 4, y + 4, name);
    x += SYMBOL_WIDTH + name.length() * CHARACTER_WIDTH + 20;
  }
}
