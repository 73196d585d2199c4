package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.layers.StoreTuning;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bytes and reads, at the sizes that production uses. */
class SharedStoreCostTest {
  private static final StoreTuning TUNING =
      new StoreTuning(
          StoreTuning.SHARED.pieceBytes(),
          StoreTuning.SHARED.inlineBytes(),
          StoreTuning.SHARED.carriedBytes(),
          StoreTuning.SHARED.chunkBytes(),
          Duration.ZERO,
          Duration.ofHours(1),
          Duration.ofHours(1));

  private final MemorySnapshots disk = new MemorySnapshots();
  private final FaultySnapshots counted = new FaultySnapshots(disk);
  private final Random random = new Random(1);

  @ParameterizedTest(name = "{0}, {1} a commit, seed 1")
  @CsvSource({"churn, 10", "churn, 1000", "overwrite, 10", "overwrite, 1000"})
  void theStoreStaysFlat(String load, int perCommit) throws IOException {
    int members = 5_000;
    OneNodeStore store = open(TUNING);
    long live = store.commit(entries(0, members, 100)).bytes();
    int commits = 12 * members / perCommit;
    long largest = 0;
    for (int commit = 0; commit < commits; commit++) {
      List<StoredEntry> changed = new ArrayList<>();
      for (int i = commit * perCommit; i < (commit + 1) * perCommit; i++) {
        if (load.equals("churn")) {
          changed.add(StoredEntry.empty(id(i)));
        }
        changed.add(
            SharedModel.entry(
                id(load.equals("churn") ? members + i : random.nextInt(members)), 100));
      }
      store.commit(changed);
      largest = Math.max(largest, disk.bytes());
    }
    System.out.printf(
        "%s, %d a commit: at most %.1f times the live bytes%n",
        load, perCommit, (double) largest / live);
    // Twice for the layers, and once more for a merge's output while kept lines need its input.
    assertThat(largest).isLessThan(4 * live);
  }

  @Test
  void theSpaceOfRemovedMembersComesBack() throws IOException {
    OneNodeStore store = open(TUNING);
    long before = store.commit(entries(0, 10, 100_000)).bytes();
    store.commit(IntStream.range(0, 10).mapToObj(i -> StoredEntry.empty(id(i))).toList());
    for (int i = 0; i < 600; i++) {
      store.commit(entries(0, 1, 10));
    }
    assertThat(disk.bytes()).isLessThan(before / 100);
  }

  @Test
  void membersAtRestCostACommitNextToNothingAndEachBlockIsReadOnce() throws IOException {
    int members = 100_000;
    OneNodeStore store = open(TUNING);
    long live = store.commit(entries(0, members, 100)).bytes();
    int pieces = new TestGroup(disk).pieces().size();
    counted.pieceReads = 0;

    long written = 0;
    for (int i = 0; i < 20; i++) {
      written += store.commit(entries(i, i + 1, 100)).bytes();
    }
    assertThat(written / 20).isLessThan(live / 1_000);
    assertThat(counted.pieceReads).isZero();

    assertThat(store.find(id(500)).member()).isNotNull();
    assertThat(counted.pieceReads).isOne();
    for (int i = 0; i < 20_000; i++) {
      int member = random.nextInt(2 * members);
      assertThat(store.find(id(member)).member() != null).isEqualTo(member < members);
    }
    assertThat(counted.pieceReads).isLessThanOrEqualTo(pieces);
  }

  @Test
  void theCacheIsBounded() throws IOException {
    OneNodeStore store = open(TestGroup.TINY);
    store.commit(entries(0, 2_000, 100));
    for (int i = 0; i < 2_000; i++) {
      assertThat(store.find(id(i)).member()).isNotNull();
    }
    counted.pieceReads = 0;
    store.find(id(1_999));
    assertThat(counted.pieceReads).isZero();
    store.find(id(0));
    assertThat(counted.pieceReads).isOne();
  }

  @Test
  void aStartReadsNoPieceAndTheSearchForMailOnlyThoseThatHaveSome() throws IOException {
    OneNodeStore first = open(TUNING);
    first.commit(entries(0, 100_000, 100));
    var message = new StoredMessage("a", false, new StoredValue(1, "", new byte[9], List.of()));
    first.commit(List.of(new StoredEntry(id(7), null, List.of(message, message))));
    counted.pieceReads = 0;

    OneNodeStore next = open(TUNING);
    assertThat(counted.pieceReads).isZero();
    assertThat(next.searchBase().messages()).isEqualTo(Map.of(id(7), 2L));
    assertThat(counted.pieceReads).isLessThanOrEqualTo(2);
  }

  @Test
  void tombstonesOverTheBaseGoWhenTheShareJoinsIt() throws Exception {
    OneNodeStore store = open(TestGroup.TINY);
    store.commit(entries(0, 1, 10));
    store.seal();
    long largest = 0;
    for (int from = 1; from < 10_000; from += 50) {
      store.commit(entries(from, from + 50, 10));
      store.commit(
          IntStream.range(from, from + 50).mapToObj(i -> StoredEntry.empty(id(i))).toList());
      if (store.shouldSeal()) {
        store.seal();
      }
      largest = Math.max(largest, disk.bytes());
    }

    assertThat(largest).isLessThan(10_000 * id(9_999).length() / 2);
    assertThat(store.find(id(0)).member()).isNotNull();
  }

  private OneNodeStore open(StoreTuning tuning) throws IOException {
    OneNodeStore store = SharedModel.store(new TestGroup(counted), TestGroup.SAME_THREAD, tuning);
    store.open(0);
    return store;
  }

  private static List<StoredEntry> entries(int from, int to, int stateBytes) {
    return IntStream.range(from, to).mapToObj(i -> SharedModel.entry(id(i), stateBytes)).toList();
  }

  private static String id(int member) {
    return "member-" + member;
  }
}
