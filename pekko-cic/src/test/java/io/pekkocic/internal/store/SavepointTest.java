package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.FaultySnapshots.Fate;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.Pin;
import io.pekkocic.internal.store.records.Pins;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** Savepoints and the history: what they keep from clean-up, and going back to them. */
class SavepointTest {
  private static final Instant NOON = Instant.parse("2030-01-01T12:00:00Z");

  private final Random random = new Random(1);
  private final MemorySnapshots memory = new MemorySnapshots();
  private final TestGroup group = new TestGroup(memory);
  private StoreSettings.History history = StoreSettings.History.NONE;
  private Instant now = NOON;
  private Model model = Model.EMPTY;

  @Test
  void aSavepointSharesItsLinesPiecesAndOutlivesCleanUpUntilItIsDeleted() throws Exception {
    LineStore store = group.loaded();
    Model saved = commit(store);
    int pieces = group.pieces().size();

    assertThat(take("a", memory).number()).isEqualTo(1);
    assertThat(group.pieces()).hasSize(pieces);
    churn(store);
    churn(group.loaded());

    assertThat(startFrom("a", memory.copy()).contents()).isEqualTo(saved.contents());
    int withSavepoint = group.pieces().size();
    pins(memory).delete("a");
    commit(group.loaded());
    group.assertNoGarbage();
    assertThat(group.pieces()).hasSize(withSavepoint - pieces);
  }

  @Test
  void goingBackHappensOnceAndWhatItLeavesBehindCanBeReturnedTo() throws Exception {
    LineStore store = group.loaded();
    Model good = commit(store);
    take("good", memory);
    Model bad = commit(store);

    assertThat(startFrom("good", memory).contents()).isEqualTo(good.contents());
    assertThat(group.recovered().contents()).as("with no commit").isEqualTo(good.contents());
    churn(group.loaded());
    pins(memory).delete("good");
    assertThat(startFrom("good", memory).contents()).isEqualTo(model.contents());

    assertThat(startFrom("left-behind-2", memory).contents()).isEqualTo(bad.contents());
    assertThat(names()).containsExactly("left-behind-9", "left-behind-2");
  }

  @Test
  void aNewNameLetsAGroupGoBackToTheSameLineAgain() throws Exception {
    Model good = commit(group.loaded());
    take("first", memory);
    startFrom("first", memory);
    churn(group.loaded());

    pins(memory).take("second", Optional.of(new LineChoice("first")));
    pins(memory).delete("first");
    churn(group.loaded());

    assertThat(startFrom("second", memory).contents()).isEqualTo(good.contents());
  }

  @Test
  void aNameThatWouldNotTakeTheGroupBackIsRefused() throws Exception {
    commit(group.loaded());
    take("deploy", memory);
    startFrom("deploy", memory);
    pins(memory).delete("deploy");

    assertThatThrownBy(() -> take("deploy", memory)).hasMessageContaining("obeys each name once");
  }

  @Test
  void aSavepointOutlivesTheLossOfEveryOtherLine() throws Exception {
    Model saved = commit(group.loaded());
    take("a", memory);
    for (String stream : List.of("lines", "marks", "runs")) {
      memory.deleteUpTo(group.streams().prefix() + "-" + stream, Keys.NEWEST);
    }

    assertThatThrownBy(group::recovered).isInstanceOf(CheckpointException.class);
    assertThat(startFrom("a", memory).contents()).isEqualTo(saved.contents());
    assertThat(group.recovered().contents()).isEqualTo(saved.contents());
  }

  @Test
  void aSavepointIsWholeWhereverCleanUpComesBetweenItsSteps() throws Exception {
    LineStore store = group.loaded();
    Map<Long, Model> lines = new HashMap<>(Map.of(1L, commit(store)));
    for (int step = 1; step < 20; step++) {
      FaultySnapshots operator = new FaultySnapshots(memory);
      int cleanUpAt = step;
      operator.fates =
          operation -> {
            for (int i = 0; operation == cleanUpAt && i < 3; i++) {
              lines.put(lines.size() + 1L, commit(store));
            }
            return Fate.SUCCEEDS;
          };

      long line = take("a", operator).number();
      for (int i = 0; i < 3; i++) {
        lines.put(lines.size() + 1L, commit(store));
      }

      assertThat(startFrom("a", memory.copy()).contents())
          .as("clean-up before step %d", step)
          .isEqualTo(lines.get(line).contents());
      pins(memory).delete("a");
    }
  }

  @Test
  void whatAFailedCommitLeavesIsDeletedAndWhatASavepointNeedsIsNot() throws Exception {
    FaultySnapshots process = new FaultySnapshots(memory);
    LineStore store = group.through(process).loaded();
    Model saved = commit(store);
    take("a", memory);
    churn(store);

    process.crashAt(process.operations + 2, Fate.UNANSWERED);
    assertThatThrownBy(() -> commit(store)).isInstanceOf(UncheckedIOException.class);
    process.fates = operation -> Fate.SUCCEEDS;
    commit(store);

    group.assertNoGarbage();
    assertThat(startFrom("a", memory).contents()).isEqualTo(saved.contents());
  }

  @Test
  void aFailedCommitLeavesNoRecordToPinWhosePiecesItDeletes() throws Exception {
    FaultySnapshots process = new FaultySnapshots(memory);
    var lagging = new StoreExecutors(Runnable::run, neverRun -> {});
    LineStore store = group.through(process).loaded(lagging, TestGroup.TINY);
    churn(store);

    process.crashAt(process.operations + 1, Fate.LOST);
    assertThatThrownBy(() -> commit(store)).isInstanceOf(UncheckedIOException.class);
    process.fates = operation -> Fate.SUCCEEDS;
    commit(store);

    for (Snapshot record : group.records()) {
      assertThat(group.pieces()).map(Snapshot::key).containsAll(TestGroup.piecesOf(record));
    }
  }

  @Test
  void aCrashAtAnyStepOfGoingBackLosesNeitherLine() throws Exception {
    LineStore store = group.loaded();
    Model good = commit(store);
    take("good", memory);
    Model bad = commit(store);

    for (long step = 1, steps = 2; step <= steps; step++) {
      MemorySnapshots copy = memory.copy();
      FaultySnapshots process = new FaultySnapshots(copy);
      process.crashAt(step, Fate.UNANSWERED);
      try {
        startFrom("good", process);
      } catch (IOException crashed) {
        steps = step + 1;
      }

      assertThat(startFrom("good", copy).contents()).isEqualTo(good.contents());
      assertThat(startFrom("left-behind-2", copy).contents()).isEqualTo(bad.contents());
    }
  }

  @Test
  void theHistoryKeepsTheLastLineOfEachPeriodForItsTime() throws Exception {
    history = new StoreSettings.History(Duration.ofHours(1), Duration.ofHours(3));
    LineStore store = open(null, memory);
    store.load();
    List<Model> lines = new ArrayList<>();
    for (int minutes = 0; minutes <= 6 * 60 + 20; minutes += 20) {
      now = NOON.plus(Duration.ofMinutes(minutes));
      lines.add(commit(store));
    }

    assertThat(Pin.readable(memory, group.streams()))
        .map(pin -> pin.line().number())
        .containsExactly(18L, 15L, 12L);
    group.assertNoGarbage();
    assertThat(startFrom("12", memory).contents()).isEqualTo(lines.get(11).contents());
  }

  @Test
  void aClusterThatIsRunningDoesNotGoBack() throws Exception {
    churn(group.loaded());
    take("a", memory);

    assertThatThrownBy(() -> new OneNodeStore(place("a", memory)).open(1))
        .hasMessageContaining("Stop all nodes");
    assertThat(new OneNodeStore(place("a", memory)).open(0).line()).hasValue(6);
    assertThat(new OneNodeStore(place("a", memory)).open(6).line()).hasValue(7);
  }

  @Test
  void mistakesAreRefusedAndChangeNothing() throws Exception {
    LineStore store = group.loaded();
    assertThatThrownBy(() -> take("a", memory)).hasMessageContaining("no line");
    commit(store);
    take("a", memory);
    List<Snapshot> before = memory.all();

    assertThatThrownBy(() -> take("a", memory)).hasMessageContaining("already a savepoint 'a'");
    assertThatThrownBy(() -> pins(memory).delete("b")).hasMessageContainingAll("'b'", "[a]");
    assertThatThrownBy(() -> startFrom("b", memory.copy()))
        .hasMessageContainingAll("Savepoint 'b'", "not kept", "[1]", "[a]");
    for (String name : List.of("", " ", "12", "-1", "2.5", "newest", "a\nb", "x".repeat(101))) {
      assertThatIllegalArgumentException().isThrownBy(() -> take(name, memory));
    }
    assertThat(memory.all()).isEqualTo(before);
  }

  private Model commit(LineStore store) {
    LineChanges changes = Model.states(0, 12, 200, random);
    try {
      store.commit(changes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    model = model.after(changes);
    return model;
  }

  private void churn(LineStore store) {
    for (int i = 0; i < 6; i++) {
      commit(store);
    }
  }

  private LineRecord take(String name, Snapshots store) throws IOException {
    return pins(store).take(name, Optional.empty());
  }

  private Pins pins(Snapshots store) {
    return place(null, store).pins();
  }

  private List<String> names() throws IOException {
    return Pin.readable(memory, group.streams()).stream().map(Pin::name).toList();
  }

  private Model startFrom(String line, Snapshots store) throws IOException {
    return Model.of(open(line, store).load());
  }

  private LineStore open(@Nullable String line, Snapshots store) {
    return new SnapshotLineStore(place(line, store));
  }

  private GroupStore place(@Nullable String line, Snapshots store) {
    Optional<LineChoice> start = Optional.ofNullable(line).map(LineChoice::new);
    var settings = new StoreSettings("unused", 2, history, Duration.ZERO, start, false);
    return GroupStore.of(
            store, "under test", "group", settings, TestGroup.SAME_THREAD, TestGroup.TINY)
        .withClock(() -> now);
  }
}
