package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.pekkocic.internal.store.FaultySnapshots.Fate;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** The contract, and the cases that need a fast store. */
class MemoryStoreTest extends StoreContract {
  private static final int SEEDS = Integer.getInteger("store.seeds", 30);

  private final MemorySnapshots memory = new MemorySnapshots();

  @Override
  Snapshots snapshots() {
    return memory;
  }

  @Override
  int largestValue() {
    return 64 << 20;
  }

  @Test
  void survivesEveryPairOfCrashes() throws Exception {
    boolean firstCrashed = true;
    for (long first = 1; firstCrashed; first++) {
      boolean secondCrashed = true;
      for (long second = 1; secondCrashed; second++) {
        CrashRun run = new CrashRun(new TestGroup(new MemorySnapshots()), 2);
        try {
          firstCrashed = run.live(10, first, FAILURES.get(random.nextInt(3)));
          secondCrashed = run.live(3, second, FAILURES.get(random.nextInt(3)));
          run.assertRecoversAndCleansUp();
        } catch (AssertionError | RuntimeException e) {
          throw new AssertionError("seed 2, crashes at %d and %d".formatted(first, second), e);
        }
      }
    }
    assertThat(warnings.take()).noneMatch(warning -> warning.contains("Falling back"));
  }

  @Test
  void agreesWithTheModelHoweverMergesFaultsAndRestartsInterleave() {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random seeded = new Random(seed);
      assertThatCode(() -> interleave(seeded)).as("seed %d", seed).doesNotThrowAnyException();
      assertThat(warnings.take()).as("seed %d", seed).noneMatch(w -> w.contains("Falling back"));
    }
  }

  @Test
  void removesWhatAFailedCommitLeftWithoutARestart() throws Exception {
    FaultySnapshots flaky = new FaultySnapshots(memory);
    LineStore store = group.through(flaky).loaded();
    store.commit(Model.states(0, 8, 200, random));
    flaky.fates = n -> Fate.LATE;
    assertThatIOException().isThrownBy(() -> store.commit(Model.states(0, 1, 1, random)));
    flaky.fates = n -> Fate.SUCCEEDS;
    flaky.landLateWrites();

    // The failed record used up line 2, and the one that covers it line 3.
    assertThat(store.commit(Model.states(0, 4, 200, random)).line()).isEqualTo(4);

    group.assertNoGarbage();
  }

  @Test
  void stopsReportingCommitsWhileItKnowsThatTheyCouldNotBeLoaded() throws IOException {
    LineStore store = group.loaded();
    store.commit(Model.states(0, 20, 200, random));
    damage(group.pieces().get(0), Damage.ALTERED);
    store.commit(Model.states(1, 20, 1, random)); // Leaves so much garbage that a merge starts.

    assertThatIOException()
        .isThrownBy(() -> store.commit(Model.states(1, 2, 1, random)))
        .withMessageContaining("is damaged");

    LineChanges everyone = Model.states(0, 20, 1, random);
    store.commit(everyone);
    assertRecovers(Model.EMPTY.after(everyone));
  }

  @Test
  void refusesANewerFormatRatherThanFallingBack() throws IOException {
    storeLines(2);
    Snapshot newest = group.records().get(0);
    byte[] bytes = newest.bytes();
    assertThat(bytes[4]).isEqualTo((byte) 2);
    bytes[4] = 3;
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, bytes.length - 4);
    ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) crc.getValue());

    assertRefused("stored format 3", "reads formats 1 to 2");
  }

  @Test
  void noticesAnotherStoresPieceUnderTheRightName() throws IOException {
    List<Model> lines = storeLines(2);
    TestGroup own = group;
    group = new TestGroup(new MemorySnapshots());
    storeLines(2);
    memory.save(group.pieces().get(0));
    group = own;

    assertRecovers(lines.get(0));
    assertThat(warnings.take()).singleElement().asString().contains("not the piece");
  }

  /** After every step, a crash would recover the last acknowledged line or a later attempt. */
  private static void interleave(Random random) throws IOException {
    MemorySnapshots disk = new MemorySnapshots();
    List<Map<String, String>> possible = new ArrayList<>(List.of(Model.EMPTY.contents()));
    for (int run = 0; run < 3; run++) {
      FaultySnapshots flaky = new FaultySnapshots(disk);
      Queue<Runnable> background = new ArrayDeque<>();
      Model model = new TestGroup(disk).recovered();
      LineStore store =
          new TestGroup(flaky, "group", 2 + random.nextInt(2))
              .loaded(new StoreExecutors(Runnable::run, background::add), TestGroup.TINY);
      flaky.fates = n -> random.nextInt(30) > 0 ? Fate.SUCCEEDS : FAILURES.get(random.nextInt(3));
      for (int step = 0; step < 80; step++) {
        LineChanges changes = model.randomChanges(random);
        possible.add(model.after(changes).contents());
        try {
          store.commit(changes);
          model = model.after(changes);
          possible.subList(0, possible.size() - 1).clear();
        } catch (IOException e) {
          assertThat(e).hasMessage("unreachable");
        }
        while (!background.isEmpty() && random.nextBoolean()) {
          background.remove().run();
        }
        if (random.nextInt(10) == 0) {
          flaky.landLateWrites();
        }
        assertThat(new TestGroup(disk.copy()).recovered().contents()).isIn(possible);
      }
    }
  }
}
