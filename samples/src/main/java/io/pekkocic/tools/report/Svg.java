package io.pekkocic.tools.report;

import java.util.List;
import java.util.Locale;

/** An SVG document with a title, to which a chart adds its elements. */
final class Svg {
  /** About how wide a character is. */
  static final double CHARACTER = 7;

  private static final List<String> COLOURS =
      List.of(
          "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#6a3d9a", "#8c6d31",
          "#a6b727", "#b2182b", "#7f8c9a", "#1f2933", "#f4a582");

  private final StringBuilder text = new StringBuilder();

  Svg(String title, double width, double height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%.0f' height='%.0f' viewBox='0 0 %.0f %.0f'"
            + " role='img' font-family='system-ui,sans-serif' font-size='12' fill='#3e4c59'>",
        width, height, width, height);
    add("<title>%s</title><rect width='100%%' height='100%%' fill='#fff'/>", escape(title));
    add("<text x='16' y='30' font-size='16' font-weight='600'>%s</text>", escape(title));
  }

  /** Returns the colour of a chart's series. */
  static String colour(int series) {
    return COLOURS.get(series % COLOURS.size());
  }

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("\\p{Cc}", " ");
  }

  static double widthOfLongest(Iterable<String> labels) {
    int length = 0;
    for (String label : labels) {
      length = Math.max(length, label.length());
    }
    return length * CHARACTER;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  void add(String format, Object... arguments) {
    text.append(String.format(Locale.ROOT, format, arguments)).append('\n');
  }

  @Override
  public String toString() {
    return text + "</svg>\n";
  }
}
