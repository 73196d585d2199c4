package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Costs, counted in operations and bytes, at the sizes that production uses. */
class CommitCostTest {
  private final Random random = new Random(1);
  private final MemorySnapshots memory = new MemorySnapshots();
  private final FaultySnapshots counted = new FaultySnapshots(memory);
  private final TestGroup group = new TestGroup(counted);

  @Test
  void aSmallCommitIsOneSmallWriteInALargeGroup() throws IOException {
    Queue<Runnable> background = new ArrayDeque<>();
    LineStore store =
        group.loaded(new StoreExecutors(Runnable::run, background::add), TestGroup.REAL_SIZES);
    store.commit(Model.states(0, 100_000, 50, random));
    int commits = 3_000;
    long bytes = 0;

    for (int i = 0; i < commits; i++) {
      while (!background.isEmpty()) {
        background.remove().run();
      }
      long before = counted.operations;
      long savesBefore = counted.saves;
      int member = random.nextInt(100_000);
      bytes += store.commit(Model.states(member, member + 1, 50, random)).bytes();
      assertThat(counted.saves - savesBefore).isOne();
      assertThat(counted.operations - before).as("with the claim and the last record").isEqualTo(3);
    }

    assertThat(bytes / commits).isLessThan(StoreTuning.DEFAULT.carriedBytes());
    counted.pieceReads = 0;
    assertThat(group.recovered().members()).hasSize(100_000);
    assertThat(counted.pieceReads).as("each piece is read once").isLessThanOrEqualTo(pieces());
  }

  @Test
  void nothingIsReadBackWhenEveryMemberChanges() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    long line = store.commit(Model.states(0, 1_000, 200, random)).bytes();
    counted.pieceReads = 0;

    for (int i = 0; i < 50; i++) {
      store.commit(Model.states(0, 1_000, 200, random));
    }

    assertThat(counted.pieceReads).isZero();
    assertThat(memory.bytes()).isBetween(2 * line, 2 * line + 1_000);
  }

  @Test
  void sizeStaysFlatAndRewritingIsAmortised() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    long line = store.commit(Model.states(0, 5_000, 200, random)).bytes();
    long written = 0;

    for (int i = 0; i < 1_000; i++) {
      int from = random.nextInt(4_900);
      written += store.commit(Model.states(from, from + 100, 200, random)).bytes();
      assertThat(memory.bytes()).isLessThan(5 * line);
    }

    long changed = 1_000 * line / 50;
    assertThat(written).isLessThan(8 * changed);
  }

  @Test
  void removedMembersFreeTheirSpace() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    LineChanges everyone = Model.states(0, 5_000, 200, random);
    store.commit(everyone);
    List<String> ids = everyone.members().stream().skip(1).map(StoredMember::id).toList();

    store.commit(new LineChanges(List.of(), Map.of(), Set.copyOf(ids)));
    store.commit(Model.states(0, 0, 0, random));
    store.commit(Model.states(0, 0, 0, random));

    assertThat(memory.bytes()).isLessThan(2_000);
    assertThat(group.recovered().members()).containsOnlyKeys("member-0");
  }

  @Test
  void aBatchIsWrittenOnceHoweverManyLinesItOutlasts() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    AtomicInteger asked = new AtomicInteger();
    List<StoredMessage> backlog = new ArrayList<>();
    while (backlog.size() < 10_000) {
      backlog.add(new StoredMessage("sender", false, Model.value(new byte[20])));
    }
    Supplier<List<StoredMessage>> messages =
        () -> {
          asked.incrementAndGet();
          return backlog;
        };

    for (int delivered = 0; delivered < 20; delivered++) {
      var batches = Map.of("slow", List.of(new MessageBatch(7, delivered, messages)));
      long bytes = store.commit(new LineChanges(List.of(), batches, Set.of())).bytes();
      assertThat(bytes).isLessThan(delivered == 0 ? 500_000 : 200);
      if (delivered == 10) {
        store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
      }
    }

    assertThat(asked).hasValue(1);
    MessageBatch loaded = group.recovered().inTransit().get("slow").get(0);
    assertThat(loaded.delivered()).isEqualTo(19);
    assertThat(loaded.messages().get()).hasSize(10_000);
  }

  @Test
  void aLargeStateCostsAboutWhatChangedInIt() throws IOException {
    LineStore store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
    byte[] state = Model.bytes(1_000_000, random);
    store.commit(only(state));
    int commits = 300;
    long written = 0;

    for (int i = 0; i < commits; i++) {
      if (i % 50 == 25) {
        store = group.loaded(TestGroup.SAME_THREAD, TestGroup.REAL_SIZES);
      }
      state = Model.edited(state, random);
      written += store.commit(only(state)).bytes();
      assertThat(memory.bytes()).isLessThan(5L * state.length);
    }

    assertThat(written / commits).as("with merges").isLessThan(state.length / 15);
    assertThat(group.recovered().contents()).isEqualTo(Model.EMPTY.after(only(state)).contents());
  }

  private static LineChanges only(byte[] state) {
    return new LineChanges(List.of(Model.member("large", state)), Map.of(), Set.of());
  }

  private int pieces() throws IOException {
    return new TestGroup(memory).pieces().size();
  }
}
