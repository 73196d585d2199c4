package io.pekkocic.testkit.diagram;

import static java.util.stream.Collectors.joining;

import io.pekkocic.testkit.diagram.LabelPlacer.Course;
import io.pekkocic.testkit.diagram.Layout.Point;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Event;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.ZigzagPath;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Draws one excerpt as SVG, from the back to the front. */
final class SvgDrawing {
  private static final int MARGIN = 20;
  private static final int TOP = 56;
  private static final int MAX_NAME = 24;
  private static final int MAX_LABEL = 12;

  private final String title;
  private final Excerpt excerpt;
  private final Marks marks;
  private final int left;
  private final Layout layout;
  private final Markup svg = new Markup();

  SvgDrawing(String title, Excerpt excerpt, Marks marks) {
    this.title = title;
    this.excerpt = excerpt;
    this.marks = marks;
    int nameWidth = excerpt.processes().stream().mapToInt(SvgDrawing::nameWidth).max().orElse(0);
    left = MARGIN + nameWidth + 12;
    layout = new Layout(excerpt, new Point(left + 20, TOP));
  }

  String draw() {
    int bottom = TOP + excerpt.processes().size() * Layout.LANE_HEIGHT - 16;
    int legendEnd = Legend.draw(svg, new Point(MARGIN, bottom), marks, layout);
    if (!excerpt.caption().isEmpty()) {
      bottom += 30;
      svg.add("<text class='note' x='%s' y='%s'>%s</text>", MARGIN, bottom, excerpt.caption());
    }
    int right = Math.max(layout.right(), legendEnd - MARGIN);
    cut();
    marks.path().ifPresent(this::joints);
    excerpt.processes().forEach(process -> lane(process, right));
    layout.gaps().forEach(this::gap);
    messages();
    layout.checkpoints().forEach(this::checkpoint);
    return document(right + MARGIN, bottom + MARGIN + 4);
  }

  private String document(int width, int height) {
    return new Markup()
        .add(
            "<svg xmlns='http://www.w3.org/2000/svg' class='cic' width='%s' height='%s' viewBox='0 0 %s %s' role='img' aria-label='%s'>",
            width, height, width, height, title)
        .add("<desc>%s</desc>", Explanation.of(marks))
        .embed("style", "diagram.css")
        .add("<rect width='%s' height='%s' fill='#fff'/>", width, height)
        .raw(svg + "</svg>")
        .toString();
  }

  private void lane(String process, int right) {
    int y = layout.y(process);
    svg.add("<g><title>%s</title>", process);
    svg.add(
        "<text class='process' x='%s' y='%s'>%s</text></g>",
        left - 12, y + 5, shortened(process, MAX_NAME));
    svg.add("<path class='lane' d='M%s %sH%sm-6 -4l6 4l-6 4'/>", left, y, right);
  }

  private void gap(Layout.Gap gap) {
    svg.add(
        "<g class='gap'><title>Left out: %s, with %s</title>",
        Explanation.count(gap.events(), "event"),
        Explanation.count(gap.checkpoints(), "checkpoint"));
    Shapes.gap(svg, gap.at());
    svg.raw("</g>");
  }

  private void cut() {
    String course =
        marks.cut().checkpoints().stream()
            .filter(excerpt::shows)
            .map(layout::at)
            .sorted(Comparator.comparingInt(Point::y))
            .map(at -> "%s,%s %s,%s".formatted(at.x(), at.y() - 30, at.x(), at.y() + 30))
            .collect(joining(" "));
    svg.add("<polyline class='cut' points='%s'/>", course);
  }

  /** Marks the stretches of lanes that join a path's messages, so that a cycle looks closed. */
  private void joints(ZigzagPath path) {
    List<Event> ends = new ArrayList<>(List.of(path.from()));
    for (Message message : path.messages()) {
      ends.add(new Event.Send(message));
      ends.add(new Event.Receive(message));
    }
    ends.add(path.to());
    for (int i = 0; i < ends.size(); i += 2) {
      if (excerpt.shows(ends.get(i)) && excerpt.shows(ends.get(i + 1))) {
        Point from = layout.at(ends.get(i));
        svg.add(
            "<path class='joint' d='M%s %sH%s'/>",
            from.x(), from.y(), layout.at(ends.get(i + 1)).x());
      }
    }
  }

  private void messages() {
    LabelPlacer labels = new LabelPlacer(layout.messages().stream().map(this::course).toList());
    layout.checkpoints().forEach(checkpoint -> labels.avoidCheckpoint(layout.at(checkpoint)));
    layout.messages().forEach(message -> message(message, labels));
  }

  private Course course(Message message) {
    Point from = layout.at(new Event.Send(message));
    boolean arrived = message.receivedAfter().isPresent();
    return new Course(
        from, arrived ? layout.at(new Event.Receive(message)) : looseEnd(message, from));
  }

  private void message(Message message, LabelPlacer labels) {
    Course course = course(message);
    Point from = course.from();
    Point to = course.to();
    boolean toItself = from.y() == to.y();
    Point via = new Point((from.x() + to.x()) / 2, (from.y() + to.y()) / 2 - (toItself ? 64 : 0));
    svg.add(
        "<g class='message%s%s'><title>%s</title>",
        style(message), message.receivedAfter().isPresent() ? "" : " loose", hint(message));
    Shapes.arrow(svg, from, via, to);
    String label = shortened(message.label(), MAX_LABEL);
    Point at = toItself ? new Point(via.x(), from.y() - 32) : labels.place(course, label);
    svg.add("<text x='%s' y='%s'>%s</text></g>", at.x(), at.y() + 4, label);
  }

  /** A message that never arrives stops between the lanes, on its way to the receiver. */
  private Point looseEnd(Message message, Point from) {
    int sender = excerpt.history().indexOf(message.sender());
    boolean down = message.receiver().map(excerpt.history()::indexOf).orElse(sender) > sender;
    return new Point(from.x() + 36, from.y() + (down ? 50 : -50));
  }

  private String style(Message message) {
    if (marks.pathMessages().contains(message) || marks.cut().orphans().contains(message)) {
      return " fault";
    }
    return marks.cut().inTransit().contains(message) ? " transit" : "";
  }

  private static String hint(Message message) {
    return "%s: %s to %s"
            .formatted(message.label(), message.sender(), message.receiver().orElse("?"))
        + (message.receivedAfter().isPresent() ? "" : ", never delivered")
        + (message.stamp().isEmpty() ? "" : "\nStamp: " + message.stamp());
  }

  private void checkpoint(Checkpoint checkpoint) {
    Point at = layout.at(checkpoint);
    boolean useless = marks.useless().contains(checkpoint);
    svg.add(
        "<g class='checkpoint%s'><title>%s: %s, timestamp %s%s</title>",
        useless ? " useless" : "",
        checkpoint,
        checkpoint.kind().name().toLowerCase(Locale.ROOT),
        checkpoint.timestamp(),
        useless ? "\nUseless: it lies on a Z-cycle" : "");
    Shapes.checkpoint(svg, at, checkpoint.kind(), useless);
    svg.add("<text x='%s' y='%s'>(%s)</text>", at.x(), at.y() - 19, checkpoint.timestamp());
    svg.add(
        "<text class='number' x='%s' y='%s'>#%s</text></g>",
        at.x(), at.y() + 27, checkpoint.number());
  }

  private static int nameWidth(String name) {
    return shortened(name, MAX_NAME).codePoints().map(c -> c >= 0x2e80 ? 16 : 10).sum();
  }

  /** Cuts out the middle, because ids tend to differ at the end. */
  private static String shortened(String text, int limit) {
    int[] characters = text.codePoints().toArray();
    if (characters.length <= limit) {
      return text;
    }
    int half = (limit - 1) / 2;
    return new String(characters, 0, half)
        + "…"
        + new String(characters, characters.length - half, half);
  }
}
