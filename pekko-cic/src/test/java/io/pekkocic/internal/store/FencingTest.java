package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.FaultySnapshots.Fate;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Writers that overlap, as a downed coordinator and its successors do. */
class FencingTest {
  private static final int SEEDS = 20 * Integer.getInteger("store.seeds", 30);
  private static final List<Fate> FAILURES = List.of(Fate.LOST, Fate.UNANSWERED);
  private static final String SUPERSEDED = "Another process has opened";

  @RegisterExtension final Warnings warnings = new Warnings();

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whateverAnyWriterReportedIsInTheLastLine(boolean callsFail) throws Exception {
    int contested = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      TestGroup group = new TestGroup(new MemorySnapshots());
      LockStep turns = new LockStep(group.snapshots(), new Random(seed * 7919L));
      List<Long> runs = new ArrayList<>();
      List<String> reported = new ArrayList<>();
      try {
        Random faults = new Random(seed);
        Callable<Boolean> writer =
            () -> {
              FaultySnapshots view = new FaultySnapshots(turns);
              if (callsFail) {
                view.fates =
                    n -> faults.nextInt(12) > 0 ? Fate.SUCCEEDS : FAILURES.get(faults.nextInt(2));
              }
              return write(group.through(view), runs, reported);
            };
        turns.run(Collections.nCopies(3, writer));
        warnings.take();

        assertThat(runs).doesNotHaveDuplicates();
        assertThat(group.recovered().members().keySet()).containsAll(reported);
        assertThat(warnings.take()).isEmpty();
      } catch (Exception | AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
      contested += reported.stream().map(id -> id.charAt(0)).distinct().count() > 1 ? 1 : 0;
    }
    assertThat(contested)
        .as("runs in which several writers stored lines")
        .isGreaterThan(SEEDS / 10);
  }

  @Test
  void aLateCommitIsRefusedAndTheNewRunDoesNotSeeIt() throws Exception {
    TestGroup group = new TestGroup(new MemorySnapshots());
    OneNodeStore old = SharedModel.opened(group);
    old.commit(List.of(SharedModel.entry("a", 500)));
    OneNodeStore next = SharedModel.opened(group);

    assertSuperseded(() -> old.commit(List.of(SharedModel.entry("late", 500))));
    int snapshots = group.all().size();
    assertSuperseded(() -> old.commit(List.of(SharedModel.entry("later", 500))));
    assertThat(group.all()).hasSize(snapshots);

    assertThat(next.find("late").member()).isNull();
    next.commit(List.of(SharedModel.entry("b", 500)));
    group.assertNoGarbage();
    assertThat(group.recovered().members()).containsOnlyKeys("a", "b");
  }

  @Test
  void whatALaterRunDeletedIsNotReportedAsDamage() throws Exception {
    TestGroup group = new TestGroup(new MemorySnapshots());
    OneNodeStore old = SharedModel.opened(group);
    old.commit(List.of(SharedModel.entry("a", 5_000)));
    OneNodeStore next = SharedModel.opened(group);
    for (int i = 0; i < 10; i++) {
      next.commit(List.of(SharedModel.entry("a", 20_000)));
      next.seal();
    }
    assertSuperseded(() -> old.find("a"));
  }

  /** Returns whether this writer lasted to its end. */
  private static boolean write(TestGroup group, List<Long> runs, List<String> reported) {
    OneNodeStore store = SharedModel.store(group);
    try {
      long run = openAtLast(store).run();
      runs.add(run);
      for (int i = 0; i < 8; i++) {
        String id = run + "/" + i;
        try {
          store.commit(List.of(SharedModel.entry(id, 300), SharedModel.entry("busy", 1_500)));
          reported.add(id);
        } catch (IOException e) {
          assertThat(e).hasMessage("unreachable");
        }
      }
      return true;
    } catch (CheckpointException e) {
      assertThat(e).hasMessageContaining(SUPERSEDED);
      return false;
    }
  }

  private static OneNodeStore.Opened openAtLast(OneNodeStore store) {
    while (true) {
      try {
        return store.open(0);
      } catch (IOException e) {
        assertThat(e.getMessage()).containsAnyOf("at the same moment", "unreachable");
      }
    }
  }

  private static void assertSuperseded(ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining(SUPERSEDED);
  }
}
