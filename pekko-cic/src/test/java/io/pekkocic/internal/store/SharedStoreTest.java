package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.layers.StoreExecutors;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharedStoreTest {
  private static final int SEEDS = Integer.getInteger("store.seeds", 20);

  @RegisterExtension final Warnings warnings = new Warnings();
  private final MemorySnapshots disk = new MemorySnapshots();
  private final TestGroup group = new TestGroup(disk);

  /** The last acknowledged line, and those attempted since. */
  private final List<Map<String, String>> possible = new ArrayList<>(List.of(Map.of()));

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void agreesWithTheModelHoweverMergesFaultsAndRestartsInterleave(int seed) throws Exception {
    Random random = new Random(seed);
    for (int run = 1; run <= 3; run++) {
      FaultySnapshots flaky = new FaultySnapshots(disk);
      Queue<Runnable> background = new ArrayDeque<>();
      OneNodeStore store =
          SharedModel.store(
              group.through(flaky),
              new StoreExecutors(Runnable::run, background::add),
              TestGroup.TINY);
      OneNodeStore.Opened opened = store.open(0);
      SharedModel model = SharedModel.foundIn(store);
      model.assertMailIsFound(store);
      assertThat(opened.run()).isEqualTo(run);
      assertThat(opened.line().isPresent()).isEqualTo(run > 1);
      flaky.fates =
          n ->
              random.nextInt(30) > 0
                  ? FaultySnapshots.Fate.SUCCEEDS
                  : StoreContract.FAILURES.get(random.nextInt(3));
      for (int step = 0; step < 60; step++) {
        try {
          model = commit(store, model, random);
          while (!background.isEmpty() && random.nextBoolean()) {
            background.remove().run();
          }
        } catch (IOException e) {
          assertThat(e).hasMessage("unreachable");
        }
        if (random.nextInt(10) == 0) {
          flaky.landLateWrites();
        }
        var fates = flaky.fates;
        flaky.fates = n -> FaultySnapshots.Fate.SUCCEEDS;
        if (random.nextInt(15) == 0) {
          store.seal();
        }
        store.unloadAll();
        assertThat(SharedModel.foundIn(store).contents()).isEqualTo(model.contents());
        flaky.fates = fates;
        assertThat(SharedModel.of(new TestGroup(disk.copy()).recovered()).contents())
            .isIn(possible);
      }
    }
    assertNoFallBack();
  }

  @ParameterizedTest
  @ValueSource(strings = {"LOST", "UNANSWERED", "LATE"})
  void survivesACrashAtEveryOperation(FaultySnapshots.Fate fate) throws Exception {
    OneNodeStore first = SharedModel.opened(group);
    SharedModel before =
        commit(first, commit(first, SharedModel.EMPTY, new Random(1)), new Random(2));
    long crash = 0;
    FaultySnapshots process;
    do {
      TestGroup copy = new TestGroup(disk.copy());
      possible.clear();
      possible.add(before.contents());
      process = new FaultySnapshots(copy.snapshots());
      process.crashAt(++crash, fate);
      Random random = new Random(3);
      try {
        OneNodeStore store = SharedModel.opened(copy.through(process));
        SharedModel model = before;
        for (int i = 0; i < 25; i++) {
          model = commit(store, model, random);
        }
      } catch (IOException crashed) {
        assertThat(process.operations).isGreaterThanOrEqualTo(crash);
      }

      OneNodeStore next = SharedModel.opened(copy);
      process.landLateWrites();
      SharedModel found = SharedModel.foundIn(next);
      assertThat(found.contents()).as("seed 3, crash at %d", crash).isIn(possible);
      commit(next, found, random);
      copy.assertNoGarbage();
      assertThat(SharedModel.foundIn(SharedModel.opened(copy)).contents())
          .as("seed 3, crash at %d", crash)
          .isIn(possible);
    } while (process.operations >= crash);
    assertThat(crash).isGreaterThan(150);
    assertNoFallBack();
  }

  @Test
  void opensAgainAfterAFailureAtAnyOperation() throws IOException {
    SharedModel.opened(group).commit(List.of(SharedModel.entry("a", 3_000)));
    for (long failing = 1; failing <= 12; failing++) {
      FaultySnapshots flaky = new FaultySnapshots(disk);
      OneNodeStore store = SharedModel.store(group.through(flaky));
      flaky.crashAt(failing, FaultySnapshots.Fate.UNANSWERED);
      assertThatThrownBy(() -> store.open(0)).isInstanceOf(IOException.class);
      flaky.fates = n -> FaultySnapshots.Fate.SUCCEEDS;
      store.open(0);
      assertThat(store.find("a").member()).isNotNull();
    }
  }

  @Test
  void carriesOnFromTheLinesOfOneJvm() throws IOException {
    Random random = new Random(1);
    LineStore single = group.loaded();
    Model line = Model.EMPTY;
    for (int i = 0; i < 100; i++) {
      LineChanges changes = line.randomChanges(random);
      single.commit(changes);
      line = line.after(changes);

      OneNodeStore store = SharedModel.store(new TestGroup(disk.copy()));
      SharedModel model = SharedModel.of(line);
      store.open(0);
      model.assertMailIsFound(store);
      for (int commit = 0; commit < 5; commit++) {
        assertThat(SharedModel.foundIn(store).contents()).as("seed 1").isEqualTo(model.contents());
        model = commit(store, model, random);
      }
    }
  }

  @Test
  void damageShowsWhenTheMemberIsLoadedAndADamagedRecordLeavesNoNodeToGoOn() throws IOException {
    OneNodeStore store = SharedModel.opened(group);
    store.commit(List.of(SharedModel.entry("old", 5_000)));
    store.commit(List.of(SharedModel.entry("new", 500)));
    Snapshot newest = group.pieces().get(0);
    disk.delete(newest.stream(), newest.key());

    OneNodeStore next = SharedModel.opened(new TestGroup(disk.copy()));
    assertThatThrownBy(() -> next.find("new")).hasMessageContaining("is missing");
    assertThat(notesIn(group).layout()).isNotEmpty();

    Snapshot record = group.records().get(0);
    disk.delete(record.stream(), record.key());
    assertThat(notesIn(group).layout()).isEmpty();
    assertThat(warnings.take()).singleElement().asString().contains("back to line 1");
  }

  @Test
  void aCleanUpSparesThePiecesOfLinesThatAreStoredWhileItRuns() throws IOException {
    FaultySnapshots watched = new FaultySnapshots(disk);
    Queue<Runnable> background = new ArrayDeque<>();
    OneNodeStore store =
        SharedModel.store(
            group.through(watched),
            new StoreExecutors(Runnable::run, background::add),
            TestGroup.TINY);
    store.open(0);
    store.commit(List.of(SharedModel.entry("first", 500)));
    watched.fates =
        n -> {
          watched.fates = later -> FaultySnapshots.Fate.SUCCEEDS;
          assertThatNoException()
              .isThrownBy(() -> store.commit(List.of(SharedModel.entry("second", 500))));
          return FaultySnapshots.Fate.SUCCEEDS;
        };
    background.remove().run();

    assertThat(new TestGroup(disk.copy()).recovered().members())
        .containsOnlyKeys("first", "second");
  }

  @Test
  void aNodeDoesNotWriteToAStoreThatItsCoordinatorHasNotClaimed() throws IOException {
    MemorySnapshots other = new MemorySnapshots();
    OneNodeStore store =
        new OneNodeStore(
            new SnapshotSharedStore(
                SharedModel.place(group, TestGroup.SAME_THREAD, TestGroup.TINY)),
            new NodeStore(
                SharedModel.place(new TestGroup(other), TestGroup.SAME_THREAD, TestGroup.TINY)));
    store.open(0);

    assertThatThrownBy(() -> store.commit(List.of(SharedModel.entry("a", 10))))
        .hasMessageContaining("Give all nodes the same store");
    assertThat(other.all()).isEmpty();
  }

  private static SharedLineStore.Line notesIn(TestGroup group) throws IOException {
    return new SnapshotSharedStore(SharedModel.place(group, TestGroup.SAME_THREAD, TestGroup.TINY))
        .open(0)
        .line();
  }

  private SharedModel commit(OneNodeStore store, SharedModel model, Random random)
      throws IOException {
    List<StoredEntry> changed = SharedModel.randomChanges(random);
    possible.add(model.after(changed).contents());
    store.commit(changed);
    possible.subList(0, possible.size() - 1).clear();
    return model.after(changed);
  }

  private void assertNoFallBack() {
    assertThat(warnings.take()).noneMatch(warning -> warning.contains("Falling back"));
  }
}
