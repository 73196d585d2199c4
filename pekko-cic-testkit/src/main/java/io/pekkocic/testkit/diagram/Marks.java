package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checker;
import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.ZigzagPath;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a diagram points out. The sets keep the checker's order. */
record Marks(Set<Checkpoint> useless, Optional<ZigzagPath> path, Cut cut) {
  private static final int MAX_OTHER_CYCLES = 4;

  /** A global checkpoint and the messages that cross it. With no orphans, it is a line. */
  record Cut(Set<Checkpoint> checkpoints, Set<Message> inTransit, Set<Message> orphans) {
    static Cut of(Collection<Checkpoint> checkpoints, Checker checker) {
      return new Cut(
          new LinkedHashSet<>(checkpoints),
          new LinkedHashSet<>(checker.inTransit(checkpoints)),
          new LinkedHashSet<>(checker.orphans(checkpoints)));
    }
  }

  static Marks of(Checker checker) {
    List<Checkpoint> useless = checker.uselessCheckpoints();
    return new Marks(
        new LinkedHashSet<>(useless),
        useless.stream().findFirst().flatMap(checker::shortestZCycle),
        Cut.of(checker.newestLine(), checker));
  }

  Marks with(ZigzagPath other) {
    return new Marks(useless, Optional.of(other), cut);
  }

  Marks with(Collection<Checkpoint> globalCheckpoint, Checker checker) {
    return new Marks(useless, Optional.empty(), Cut.of(globalCheckpoint, checker));
  }

  /**
   * Returns these marks, and if they are of a Z-cycle, those of a few other useless checkpoints.
   */
  List<Marks> withOtherCycles(Checker checker) {
    if (!isCycle()) {
      return List.of(this);
    }
    Stream<Marks> others =
        useless.stream()
            .filter(checkpoint -> !checkpoint.equals(path.orElseThrow().from()))
            .limit(MAX_OTHER_CYCLES)
            .map(checkpoint -> with(checker.shortestZCycle(checkpoint).orElseThrow()));
    return Stream.concat(Stream.of(this), others).toList();
  }

  boolean isCycle() {
    return path.filter(zigzag -> zigzag.from().equals(zigzag.to())).isPresent();
  }

  List<Message> pathMessages() {
    return path.map(ZigzagPath::messages).orElse(List.of());
  }

  boolean showsFault() {
    return path.isPresent() || !cut.orphans().isEmpty();
  }
}
