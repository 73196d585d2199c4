package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.diagram.Layout.Point;
import io.pekkocic.testkit.history.Checkpoint;

/** The symbols of the notation, shared by a diagram and its legend. diagram.css styles them. */
final class Shapes {
  private Shapes() {}

  static void checkpoint(Markup svg, Point at, Checkpoint.Kind kind, boolean useless) {
    if (useless) {
      svg.add("<circle class='ring' cx='%s' cy='%s' r='14'/>", at.x(), at.y());
    }
    if (kind == Checkpoint.Kind.FORCED) {
      svg.add("<path class='diamond' d='M%s %sm0 -10l8 10l-8 10l-8 -10z'/>", at.x(), at.y());
    } else {
      svg.add(
          "<rect class='box' x='%s' y='%s' width='8' height='18' rx='1'/>", at.x() - 4, at.y() - 9);
    }
  }

  /** Draws an arrow that curves towards {@code via}. */
  static void arrow(Markup svg, Point from, Point via, Point to) {
    long degrees = Math.round(Math.toDegrees(Math.atan2(to.y() - via.y(), to.x() - via.x())));
    String course =
        "M%s %sQ%s %s %s %s".formatted(from.x(), from.y(), via.x(), via.y(), to.x(), to.y());
    svg.add("<path class='reach' d='%s'/><path class='shaft' d='%s'/>", course, course);
    svg.add("<circle class='tip' cx='%s' cy='%s' r='2.5'/>", from.x(), from.y());
    svg.add(
        "<path class='tip' d='M2 0l-12 4.5v-9z' transform='translate(%s %s) rotate(%s)'/>",
        to.x(), to.y(), degrees);
  }

  static void gap(Markup svg, Point at) {
    svg.add(
        "<path class='break' d='M%s %sm-6 7l5 -14h7l-5 14z'/><path class='lane' d='M%s %sm-6 7l5 -14m7 0l-5 14'/>",
        at.x(), at.y(), at.x(), at.y());
  }
}
