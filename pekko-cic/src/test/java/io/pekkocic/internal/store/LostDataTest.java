package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Queue;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Stores that were emptied, swapped or partly copied, while in use or between runs. */
class LostDataTest {
  /** Looks at the store before every commit, as the real tuning does after a pause. */
  private static final StoreTuning WATCHFUL =
      new StoreTuning(1024, 256, 64, 128, Duration.ZERO, Duration.ofHours(1), Duration.ZERO);

  @RegisterExtension final Warnings warnings = new Warnings();

  private final Random random = new Random(1);
  private final MemorySnapshots memory = new MemorySnapshots();
  private final TestGroup group = new TestGroup(memory);
  private Model model = Model.EMPTY;

  @Test
  void noPartOfAStorePassesForANewOne() throws IOException {
    LineStore store = group.loaded();
    List<Map<String, String>> lines = new ArrayList<>();
    for (int members : List.of(8, 3, 1)) {
      lines.add(commit(store, 0, members).contents());
    }
    List<Snapshot> all = memory.all();
    int refusals = 0;

    for (int subset = 1; subset < 1 << all.size(); subset++) {
      MemorySnapshots copy = new MemorySnapshots();
      for (int i = 0; i < all.size(); i++) {
        if ((subset >> i & 1) == 1) {
          copy.save(all.get(i));
        }
      }
      TestGroup copied = new TestGroup(copy);
      try {
        assertThat(copied.recovered().contents()).as("subset %d", subset).isIn(lines);
      } catch (CheckpointException refusal) {
        refusals++;
        assertThatThrownBy(copied::recovered).as("again").isInstanceOf(CheckpointException.class);
      }
    }

    assertThat(refusals).isBetween(100, (1 << all.size()) - 2);
    warnings.take();
  }

  @Test
  void runsThatStoredNoLineLeaveTheGroupNew() throws IOException {
    group.loaded();
    assertThat(group.open().load()).isEmpty();
  }

  @Test
  void anEmptyStoreIsRefusedWhereALineIsRequired() throws IOException {
    var settings = new StoreSettings("unused", 2, Duration.ZERO, OptionalLong.empty(), true);
    LineStore strict =
        new SnapshotLineStore(
            GroupStore.of(memory, "", "group", settings, TestGroup.SAME_THREAD, TestGroup.TINY));

    assertThatThrownBy(strict::load).hasMessageContaining("require-line is on");
    assertThat(memory.all()).isEmpty();
    commit(group.loaded(), 0, 1);
    assertThat(strict.load()).isPresent();
  }

  @Test
  void anEmptiedStoreTakesNoCommitAndNoFreshStartUntilItIsPutBack() throws IOException {
    LineStore store = group.loaded();
    commit(store, 0, 8);
    MemorySnapshots backup = memory.copy();
    group.erase();

    for (int attempt = 0; attempt < 3; attempt++) {
      assertThatIOException()
          .isThrownBy(() -> commit(store, 0, 1))
          .withMessageContaining("emptied or swapped");
    }
    assertThatThrownBy(new TestGroup(memory.copy())::recovered)
        .hasMessageContainingAll("Line 1", "is missing");

    replaceWith(backup);
    assertThat(commit(store, 0, 1).contents()).isEqualTo(group.recovered().contents());
  }

  @Test
  void aNewCoordinatorDoesNotOpenAStoreThatLostItsNodesLine() throws IOException {
    OneNodeStore store = SharedModel.store(group);

    assertThatIOException().isThrownBy(() -> store.open(1)).withMessageContaining("lost line 1");
    assertThat(memory.all()).isEmpty();
    commit(group.loaded(), 0, 1);
    assertThat(store.open(1).line()).hasValue(1);
  }

  @Test
  void anotherDeploymentsStoreIsLeftAsItWas() throws IOException {
    MemorySnapshots foreign = new MemorySnapshots();
    new TestGroup(foreign).loaded().commit(Model.states(50, 58, 200, random));
    LineStore store = group.loaded(TestGroup.SAME_THREAD, WATCHFUL);
    commit(store, 0, 8);
    replaceWith(foreign);

    assertThatIOException().isThrownBy(() -> commit(store, 0, 8));

    assertThat(memory.all()).isEqualTo(foreign.all());
  }

  @Test
  void aRecordThatWentToAnotherDeploymentsStoreIsTakenBack() throws IOException {
    TestGroup foreign = new TestGroup(new MemorySnapshots());
    foreign.loaded().commit(Model.states(50, 51, 20, random));
    LineStore store = group.loaded();
    commit(store, 0, 1);
    replaceWith((MemorySnapshots) foreign.snapshots());

    assertThatIOException().isThrownBy(() -> commit(store, 0, 1));

    assertThat(group.recovered().members()).containsOnlyKeys("member-50");
  }

  @Test
  void anEarlierCopyIsNeitherBuiltOnNorCleanedAway() throws IOException {
    Queue<Runnable> background = new ArrayDeque<>();
    LineStore store =
        group.loaded(new StoreExecutors(Runnable::run, background::add), TestGroup.TINY);
    Model copied = commit(store, 0, 8);
    MemorySnapshots backup = memory.copy();
    commit(store, 0, 8);
    commit(store, 0, 8);
    replaceWith(backup);
    background.remove().run();

    for (int attempt = 0; attempt < 3; attempt++) {
      assertThatIOException()
          .isThrownBy(() -> commit(store, 0, 1))
          .withMessageContaining("has lost data");
    }

    assertThat(group.recovered().contents()).isEqualTo(copied.contents());
    assertThat(warnings.take()).singleElement().asString().contains("Falling back to line 1");
  }

  @Test
  void aPieceThatGoesIsNoticedWhileTheGroupRuns() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, WATCHFUL);
    commit(store, 0, 8);
    Snapshot piece = group.pieces().get(0);
    memory.delete(piece.stream(), piece.key());

    await()
        .untilAsserted(
            () ->
                assertThatIOException()
                    .isThrownBy(() -> commit(store, 100, 101))
                    .withMessageContaining(Snapshot.name(piece.stream(), piece.key())));

    memory.save(piece);
    assertThat(commit(store, 100, 101).contents()).isEqualTo(group.recovered().contents());
  }

  @Test
  void goingBackToALineTakesEffectOnce() throws IOException {
    TestGroup history = new TestGroup(memory, "group", 10);
    LineStore store = history.loaded();
    Model good = commit(store, 0, 2);
    commit(store, 0, 2);
    model = good;

    for (int start = 0; start < 3; start++) {
      store = history.open(TestGroup.SAME_THREAD, TestGroup.TINY, OptionalLong.of(1));
      assertThat(Model.of(store.load()).contents()).isEqualTo(model.contents());
      commit(store, 0, 2);
      commit(history.loaded(), 0, 2);
    }

    assertThat(warnings.take())
        .hasSize(2)
        .allMatch(it -> it.contains("already gone back to line 1"));
    assertThat(history.records()).noneMatch(record -> Keys.count(record.key()) == 2);
  }

  private Model commit(LineStore store, int from, int to) throws IOException {
    LineChanges changes = Model.states(from, to, 200, random);
    store.commit(changes);
    model = model.after(changes);
    return model;
  }

  private void replaceWith(MemorySnapshots other) throws IOException {
    group.erase();
    other.all().forEach(memory::save);
  }
}
