package io.pekkocic.testkit;

import static io.pekkocic.testkit.CheckpointAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.pekkocic.testkit.diagram.Histories;
import io.pekkocic.testkit.history.History;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HistoryAssertTest {
  private final History cycle = Histories.withCycle();
  private final History safe = Histories.withForcedCheckpoint();

  @Test
  void passesWhatHolds() {
    assertThat(safe)
        .hasNoUselessCheckpoints()
        .hasZConsistentTimestamps()
        .hasForcedCheckpoints()
        .hasLine(safe.checkpoint("A", 2), safe.checkpoint("B", 2));
    assertThat(cycle).hasUselessCheckpoints();
  }

  @Test
  void aFailureNamesTheCheckpointAndItsCycleAndLinksToADiagram() {
    Throwable failure =
        catchThrowable(() -> assertThat(cycle).as("run 7").hasNoUselessCheckpoints());

    assertThat(failure)
        .isInstanceOf(AssertionError.class)
        .hasMessageStartingWith("[run 7] Expected no useless checkpoints, but found 1")
        .hasMessageContaining("B#2 is useless: it lies on the Z-cycle [reply, request]");
    String link = failure.getMessage().substring(failure.getMessage().indexOf("file:"));
    assertThat(Path.of(URI.create(link)))
        .startsWith(Path.of("target"))
        .content()
        .contains("<svg", "B#2 is useless");
  }

  @Test
  void theOtherFailuresGiveTheirEvidence() {
    assertThatThrownBy(() -> assertThat(cycle).hasZConsistentTimestamps())
        .hasMessageContaining("[reply, request]");
    assertThatThrownBy(
            () -> assertThat(cycle).hasLine(cycle.checkpoint("A", 1), cycle.checkpoint("B", 2)))
        .hasMessageContaining("[A#1, B#2] is not a line: it remembers receiving [request]");
    assertThatThrownBy(() -> assertThat(cycle).hasForcedCheckpoints())
        .hasMessageContaining("Expected a forced checkpoint");
    assertThatThrownBy(() -> assertThat(safe).hasUselessCheckpoints())
        .hasMessageContaining("Expected a useless checkpoint");
  }

  @Test
  void everyAssertionFailsOnAHistoryWithNoMember() {
    List<Consumer<HistoryAssert>> assertions =
        List.of(
            HistoryAssert::hasNoUselessCheckpoints,
            HistoryAssert::hasUselessCheckpoints,
            HistoryAssert::hasForcedCheckpoints,
            HistoryAssert::hasZConsistentTimestamps,
            HistoryAssert::hasLine);

    for (Consumer<HistoryAssert> assertion : assertions) {
      assertThatThrownBy(() -> assertion.accept(assertThat(History.builder().build())))
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("no member");
    }
  }

  @Test
  void aDiagramThatCannotBeWrittenDoesNotHideTheFailure(@TempDir Path dir) throws IOException {
    System.setProperty(
        "pekkocic.diagrams", Files.createFile(dir.resolve("100% a file")).toString());
    try {
      assertThatThrownBy(() -> assertThat(cycle).hasNoUselessCheckpoints())
          .isInstanceOf(AssertionError.class)
          .hasMessageContainingAll("B#2 is useless", "could not be written", "100% a file");
    } finally {
      System.clearProperty("pekkocic.diagrams");
    }
  }
}
