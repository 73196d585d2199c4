package io.pekkocic.tools.cli;

import io.pekkocic.testkit.diagram.Diagram;
import io.pekkocic.testkit.diagram.ShiViz;
import io.pekkocic.testkit.history.History;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that draw a command's runs. */
final class DiagramFiles {
  @Option(names = "--html", paramLabel = "OUT", description = "Draw on one self-contained page.")
  private @Nullable Path html;

  @Option(names = "--svg", paramLabel = "OUT", description = "Draw one run as an image.")
  private @Nullable Path svg;

  @Option(names = "--shiviz", paramLabel = "OUT", description = "Write one run as a ShiViz log.")
  private @Nullable Path shiviz;

  record Run(String title, History history) {
    Diagram diagram() {
      return Diagram.of(history).titled(title);
    }
  }

  /** Refuses options that do not suit these scenario files, or would overwrite a scenario. */
  void checkAgainst(List<Path> scenarios) throws IOException {
    if (scenarios.size() > 1 && (svg != null || shiviz != null)) {
      throw new RefusalException("--svg and --shiviz take one scenario. For several, use --html.");
    }
    for (Path out : Stream.of(html, svg, shiviz).filter(Objects::nonNull).toList()) {
      for (Path scenario : scenarios) {
        if (Files.exists(out)
            && (out.toString().endsWith(".cic") || Files.isSameFile(out, scenario))) {
          throw new RefusalException(out + " is a scenario. Name another file for the drawing.");
        }
      }
    }
  }

  void write(List<Run> runs, Output output) throws IOException {
    Run first = runs.get(0);
    if (html != null) {
      String title = runs.size() == 1 ? first.title() : runs.size() + " scenarios";
      output.write(html, Diagram.toHtml(title, runs.stream().map(Run::diagram).toList()));
    }
    if (svg != null) {
      output.write(svg, first.diagram().toSvg());
    }
    if (shiviz != null) {
      StringBuilder log = new StringBuilder();
      ShiViz.write(first.history(), log);
      output.write(shiviz, log.toString());
    }
  }
}
