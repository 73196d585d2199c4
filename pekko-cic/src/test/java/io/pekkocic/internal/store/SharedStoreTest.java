package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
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
  void agreesWithTheModelHoweverMergesFaultsAndRestartsInterleave(int seed) throws IOException {
    Random random = new Random(seed);
    for (int run = 1; run <= 3; run++) {
      FaultySnapshots flaky = new FaultySnapshots(disk);
      Queue<Runnable> background = new ArrayDeque<>();
      SharedLineStore store =
          SharedModel.store(
              group.through(flaky),
              new StoreExecutors(Runnable::run, background::add),
              TestGroup.TINY);
      SharedLineStore.Opened opened = store.open(0);
      SharedModel model = SharedModel.foundIn(store);
      model.assertTotals(opened);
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
    SharedLineStore first = SharedModel.opened(group);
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
        SharedLineStore store = SharedModel.opened(copy.through(process));
        SharedModel model = before;
        for (int i = 0; i < 25; i++) {
          model = commit(store, model, random);
        }
      } catch (IOException crashed) {
        assertThat(process.operations).isGreaterThanOrEqualTo(crash);
      }

      SharedLineStore next = SharedModel.opened(copy);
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
      SharedLineStore store = SharedModel.store(group.through(flaky));
      flaky.crashAt(failing, FaultySnapshots.Fate.UNANSWERED);
      assertThatThrownBy(() -> store.open(0)).isInstanceOf(IOException.class);
      flaky.fates = n -> FaultySnapshots.Fate.SUCCEEDS;
      assertThat(store.open(0).members()).isOne();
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

      SharedLineStore store = SharedModel.store(new TestGroup(disk.copy()));
      SharedModel model = SharedModel.of(line);
      model.assertTotals(store.open(0));
      for (int commit = 0; commit < 5; commit++) {
        assertThat(SharedModel.foundIn(store).contents()).as("seed 1").isEqualTo(model.contents());
        model = commit(store, model, random);
      }
    }
  }

  @Test
  void openingFallsBackFromADamagedLineAndRefusesIfNoneIsWhole() throws IOException {
    SharedLineStore store = SharedModel.opened(group);
    store.commit(List.of(SharedModel.entry("old", 5_000)));
    store.commit(List.of(SharedModel.entry("new", 500)));
    List<Snapshot> pieces = group.pieces();

    disk.delete(pieces.get(0).stream(), pieces.get(0).key());
    assertThatThrownBy(() -> store.find("new"))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("Member 'new'", "is missing");
    SharedLineStore.Opened opened = SharedModel.store(group).open(0);
    assertThat(opened.line()).hasValue(1);
    assertThat(opened.members()).isOne();
    assertThat(warnings.take()).singleElement().asString().contains("back to line 1");

    disk.delete(pieces.get(1).stream(), pieces.get(1).key());
    assertThatThrownBy(() -> SharedModel.store(group).open(0))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("No line");
  }

  private SharedModel commit(SharedLineStore store, SharedModel model, Random random)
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
