package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.ZigzagPath;
import java.util.Collection;
import java.util.List;

/**
 * A space-time diagram in the paper's notation: time runs to the right, rectangles are basic
 * checkpoints, diamonds are forced ones, and timestamps are in parentheses. Hovering over a message
 * shows its stamp. Of a long history, only the part around the marks is drawn. Immutable.
 *
 * <pre>{@code
 * Files.writeString(Path.of("run.html"), Diagram.of(history).titled("One run").toHtml());
 * }</pre>
 */
public final class Diagram {
  private final History history;
  private final Checker checker;
  private final String title;
  private final Marks marks;

  private Diagram(History history, Checker checker, String title, Marks marks) {
    this.history = history;
    this.checker = checker;
    this.title = title;
    this.marks = marks;
  }

  /**
   * Draws a history with its newest line and its useless checkpoints. A shortest Z-cycle through
   * the first of those is marked.
   */
  public static Diagram of(History history) {
    Checker checker = Checker.of(history);
    return new Diagram(history, checker, "Space-time diagram", Marks.of(checker));
  }

  /** Returns this diagram under another title. */
  public Diagram titled(String title) {
    return new Diagram(history, checker, title, marks);
  }

  /** Returns this diagram with another zigzag path of its history marked. */
  public Diagram marking(ZigzagPath path) {
    return new Diagram(history, checker, title, marks.with(path));
  }

  /**
   * Returns this diagram with a global checkpoint and its orphan messages marked, instead of the
   * newest line and a path.
   *
   * @throws IllegalArgumentException unless there is one checkpoint of each process
   */
  public Diagram marking(Collection<Checkpoint> globalCheckpoint) {
    return new Diagram(history, checker, title, marks.with(globalCheckpoint, checker));
  }

  /** Says in words what is marked: a finding, and then its evidence, one step a line. */
  public String explanation() {
    return Explanation.of(marks).toString();
  }

  /** Returns an SVG document that refers to nothing outside itself. */
  public String toSvg() {
    return new SvgDrawing(title, Excerpt.of(history, marks), marks).draw();
  }

  /** Returns a page that refers to nothing outside itself. It draws up to five Z-cycles. */
  public String toHtml() {
    return toHtml(title, List.of(this));
  }

  /** Returns one page with a section for each diagram. */
  public static String toHtml(String title, List<Diagram> diagrams) {
    HtmlPage page = new HtmlPage(title);
    diagrams.forEach(d -> page.addSection(d.title, d.history, d.marks.withOtherCycles(d.checker)));
    return page.finish();
  }
}
