package io.pekkocic.testkit;

import io.pekkocic.testkit.diagram.Diagram;
import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.ZigzagPath;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.AbstractAssert;

/**
 * Assertions on a {@link History}. Each of them fails on a history with no member in it.
 *
 * <p>A failure writes a diagram into {@code target/pekko-cic-diagrams}, or the directory that the
 * system property {@code pekkocic.diagrams} names, and its message links to it.
 */
public final class HistoryAssert extends AbstractAssert<HistoryAssert, History> {
  HistoryAssert(History actual) {
    super(actual, HistoryAssert.class);
  }

  /** Verifies that no checkpoint lies on a Z-cycle. A failure names one, with a shortest cycle. */
  public HistoryAssert hasNoUselessCheckpoints() {
    int useless = checker().uselessCheckpoints().size();
    if (useless > 0) {
      throw failure("Expected no useless checkpoints, but found " + useless, Diagram.of(actual));
    }
    return this;
  }

  /** Verifies that some checkpoint is useless: that a run really shows a protocol to be unsafe. */
  public HistoryAssert hasUselessCheckpoints() {
    if (checker().uselessCheckpoints().isEmpty()) {
      throw failure("Expected a useless checkpoint, but found none", Diagram.of(actual));
    }
    return this;
  }

  /** Verifies that some checkpoint was forced: that a run really put the protocol to work. */
  public HistoryAssert hasForcedCheckpoints() {
    requireMembers();
    if (actual.count(Checkpoint.Kind.FORCED) == 0) {
      throw failure("Expected a forced checkpoint, but found none", Diagram.of(actual));
    }
    return this;
  }

  /** Verifies that timestamps rise along every zigzag path, which rules out useless checkpoints. */
  public HistoryAssert hasZConsistentTimestamps() {
    Optional<ZigzagPath> path = checker().zInconsistency();
    if (path.isPresent()) {
      throw failure(
          "Expected timestamps to rise along every zigzag path, but found one where they do not",
          Diagram.of(actual).marking(path.get()));
    }
    return this;
  }

  /**
   * Verifies that checkpoints form a line: none remembers receiving what another does not remember
   * sending.
   *
   * @throws IllegalArgumentException unless there is one checkpoint of each member
   */
  public HistoryAssert hasLine(Checkpoint... oneOfEachMember) {
    List<Checkpoint> checkpoints = List.of(oneOfEachMember);
    if (!checker().isConsistent(checkpoints)) {
      throw failure(
          "Expected a line, but found an orphan message", Diagram.of(actual).marking(checkpoints));
    }
    return this;
  }

  private Checker checker() {
    requireMembers();
    return Checker.of(actual);
  }

  private void requireMembers() {
    isNotNull();
    if (actual.processes().isEmpty()) {
      throw failure(
          "The history has no member in it, so there is nothing to check. Start members with"
              + " Checkpointed.member, and take the history of their group after they have run.");
    }
  }

  private AssertionError failure(String expectation, Diagram diagram) {
    String page = diagram.titled(expectation).toHtml();
    return failure("%s in a %s.%n%s%n%s", expectation, actual, diagram.explanation(), save(page));
  }

  /** A diagram that cannot be written must not hide the failure that it shows. */
  private static String save(String page) {
    try {
      Path directory =
          Path.of(System.getProperty("pekkocic.diagrams", "target/pekko-cic-diagrams"));
      Path file = directory.resolve("history-%08x.html".formatted(page.hashCode()));
      Files.createDirectories(directory);
      Files.writeString(file, page);
      return "Diagram: " + file.toUri();
    } catch (IOException | InvalidPathException e) {
      return "The diagram could not be written: " + e;
    }
  }
}
