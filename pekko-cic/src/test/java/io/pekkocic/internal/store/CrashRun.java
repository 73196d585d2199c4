package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.FaultySnapshots.Fate;
import io.pekkocic.internal.store.format.DamageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Processes that use a group in turn and crash, and a record of what each may have left. */
final class CrashRun {
  private final TestGroup group;
  private final Random random;
  private final List<FaultySnapshots> dead = new ArrayList<>();

  /** The last acknowledged line, and those attempted since. */
  private final List<Map<String, String>> possible = new ArrayList<>();

  CrashRun(TestGroup group, long seed) {
    this.group = group;
    this.random = new Random(seed);
    possible.add(Model.EMPTY.contents());
  }

  /** Loads and commits. The writes of dead processes land after the load. True if it crashed. */
  boolean live(int commits, long crash, Fate fate) throws IOException {
    FaultySnapshots process = new FaultySnapshots(group.snapshots());
    process.crashAt(crash, fate);
    try {
      LineStore store = group.through(process).open();
      Model model = Model.of(store.load());
      assertThat(model.contents()).isIn(possible);
      for (int i = 0; i < commits; i++) {
        if (i == commits / 2) {
          landLateWrites();
        }
        LineChanges changes =
            i % 4 == 0 ? Model.states(i, i + 4, 200, random) : model.randomChanges(random);
        model = model.after(changes);
        possible.add(model.contents());
        store.commit(changes);
        possible.subList(0, possible.size() - 1).clear();
      }
    } catch (IOException crashed) {
      assertThat(process.operations).as("failed before the crash").isGreaterThanOrEqualTo(crash);
    }
    dead.add(process);
    return process.operations >= crash;
  }

  void assertRecoversAndCleansUp() throws IOException, DamageException {
    landLateWrites();
    live(1, Long.MAX_VALUE, Fate.SUCCEEDS);
    group.assertNoGarbage();
    assertThat(group.recovered().contents()).isIn(possible);
  }

  private void landLateWrites() throws IOException {
    for (FaultySnapshots process : dead) {
      process.landLateWrites();
    }
  }
}
