package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import java.util.List;
import java.util.Set;

/** One page with its styles, script and diagrams inside it. */
final class HtmlPage {
  private final String title;
  private final Markup html = new Markup();

  HtmlPage(String title) {
    this.title = title;
    html.raw("<!DOCTYPE html>\n<html lang='en'><head><meta charset='utf-8'>")
        .raw("<meta name='viewport' content='width=device-width, initial-scale=1'>")
        .add("<title>%s</title>", title)
        .embed("style", "page.css")
        .add("</head><body><h1>%s</h1>", title);
  }

  /** Adds a history, drawn once for each of {@code figures}. */
  void addSection(String heading, History history, List<Marks> figures) {
    html.raw("<section>");
    if (!heading.equals(title)) {
      html.add("<h2>%s</h2>", heading);
    }
    Set<Checkpoint> useless = figures.get(0).useless();
    html.raw("<ul class='facts'>");
    if (useless.isEmpty()) {
      html.raw("<li class='good'>No useless checkpoint</li>");
    } else {
      html.add(
          "<li class='bad'>%s: %s</li>",
          Explanation.count(useless.size(), "useless checkpoint"), Explanation.list(useless));
    }
    fact(history.processes().size(), "process");
    fact(history.messages().size(), "message");
    fact(history.count(Checkpoint.Kind.BASIC), "basic checkpoint");
    fact(history.count(Checkpoint.Kind.FORCED), "forced checkpoint");
    html.raw("</ul>");
    figures.forEach(marks -> figure(heading, history, marks));
    html.raw("</section>");
  }

  String finish() {
    return html.raw("<footer>Time runs to the right. Point at a message to see its stamp.</footer>")
        .raw("<div id='hint' hidden></div>")
        .embed("script", "page.js")
        .raw("</body></html>")
        .toString();
  }

  private void fact(int number, String noun) {
    html.add("<li>%s</li>", Explanation.count(number, noun));
  }

  private void figure(String heading, History history, Marks marks) {
    Explanation explanation = Explanation.of(marks);
    html.raw("<figure><div class='scroll'>")
        .raw(new SvgDrawing(heading, Excerpt.of(history, marks), marks).draw())
        .add(
            "</div><figcaption><p class='%s'>%s</p><ol>",
            marks.showsFault() ? "finding" : "", explanation.finding());
    explanation.steps().forEach(step -> html.add("<li>%s</li>", step));
    html.raw("</ol></figcaption></figure>");
  }
}
