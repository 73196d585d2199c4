package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.FaultySnapshots.Fate;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What must hold on every snapshot store. */
abstract class StoreContract {
  static final List<Fate> FAILURES = List.of(Fate.LOST, Fate.UNANSWERED, Fate.LATE);

  @RegisterExtension final Warnings warnings = new Warnings();
  final Random random = new Random(1);
  TestGroup group;

  enum Damage {
    EMPTY,
    TRUNCATED,
    ALTERED,
    MISSING,
    MISPLACED
  }

  abstract Snapshots snapshots();

  @BeforeEach
  void createGroup() {
    group = new TestGroup(snapshots());
  }

  @AfterEach
  void eraseGroup() throws IOException {
    group.erase();
  }

  @ParameterizedTest
  @EnumSource
  void damageToAnySnapshotGivesAWholeLineOrARefusal(Damage damage) throws Exception {
    List<Model> lines = storeLines(3);
    List<Snapshot> healthy = group.all();
    Snapshot newest = group.records().get(0);
    Set<Long> ofNewest = TestGroup.piecesOf(newest);
    Set<Long> ofPrevious = TestGroup.piecesOf(group.records().get(1));
    int fallbacks = 0;
    int refusals = 0;

    for (Snapshot victim : healthy) {
      damage(victim, damage);
      String name = Snapshot.name(victim.stream(), victim.key());
      boolean inNewest = victim.stream().endsWith("-pieces") && ofNewest.contains(victim.key());
      if (inNewest && ofPrevious.contains(victim.key())) {
        assertRefused("No line of group 'group' (store under test) is whole", name);
        refusals++;
      } else if (inNewest || name.equals(Snapshot.name(newest.stream(), newest.key()))) {
        assertRecovers(lines.get(1));
        assertThat(warnings.take()).singleElement().asString().contains("back to line 2", name);
        fallbacks++;
      } else {
        assertRecovers(lines.get(2));
        assertThat(warnings.take()).isEmpty();
      }
      replace(victim);
    }

    assertThat(fallbacks).isGreaterThan(1);
    assertThat(refusals).isPositive();
  }

  @Test
  void theLossOfEveryRecordIsNoFreshStart() throws IOException {
    storeLines(3);
    group.snapshots().deleteUpTo(group.streams().lines(), Keys.NEWEST);

    assertRefused("Line 3", "is missing");
    assertRefused("Line 3", "is missing");
  }

  @Test
  void aRunThatFellBackDoesNotMixWithTheLineItLeft() throws Exception {
    List<Model> lines = storeLines(3);
    damage(group.records().get(0), Damage.MISSING);
    LineChanges changes = Model.states(100, 104, 200, random);

    assertThat(group.loaded().commit(changes).line()).isEqualTo(4);

    group.assertNoGarbage();
    assertRecovers(lines.get(1).after(changes));
    damage(group.records().get(0), Damage.ALTERED);
    assertRecovers(lines.get(1));
  }

  @Test
  void startsFromAChosenKeptLine() throws Exception {
    group = new TestGroup(snapshots(), "group", 4);
    List<Model> lines = storeLines(6);
    assertThatThrownBy(from(2)::load)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("Line 2", "not kept", "[3, 4, 5, 6]");
    damage(group.records().get(1), Damage.TRUNCATED);
    assertThatThrownBy(from(5)::load)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("Line 5", "damaged");

    LineStore store = from(4);
    assertThat(Model.of(store.load()).contents()).isEqualTo(lines.get(3).contents());
    LineChanges changes = Model.states(100, 104, 200, random);
    store.commit(changes);

    assertThat(group.records()).map(r -> Keys.count(r.key())).containsExactly(8L, 7L, 4L, 3L);
    group.assertNoGarbage();
    assertRecovers(lines.get(3).after(changes));
    assertThat(Model.of(from(6).load()).contents()).isEqualTo(lines.get(5).contents());
  }

  @Test
  void anUnreachableStoreIsNeitherEmptyNorDamaged() throws IOException {
    Model newest = storeLines(3).get(2);
    FaultySnapshots healthy = new FaultySnapshots(snapshots());
    group.through(healthy).loaded();

    for (long failing = 1; failing <= healthy.operations; failing++) {
      FaultySnapshots flaky = new FaultySnapshots(snapshots());
      flaky.crashAt(failing, Fate.UNANSWERED);
      LineStore store = group.through(flaky).open();
      assertThatIOException().isThrownBy(store::load);
      flaky.fates = n -> Fate.SUCCEEDS;
      assertThat(Model.of(store.load()).contents()).isEqualTo(newest.contents());
    }
    assertThat(warnings.take()).isEmpty();
  }

  @Test
  void survivesACrashAtEveryOperationAndThenAnother() throws IOException {
    boolean[] crashed = {true};
    long crash = 0;
    while (crashed[0]) {
      long first = ++crash;
      assertThatCode(
              () -> {
                CrashRun run = new CrashRun(group, 1);
                crashed[0] = run.live(5, first, FAILURES.get((int) first % 3));
                run.live(2, 1 + random.nextInt(35), FAILURES.get(random.nextInt(3)));
                run.assertRecoversAndCleansUp();
              })
          .as("seed 1, first crash at operation %d", first)
          .doesNotThrowAnyException();
      group.erase();
    }
    assertThat(crash).isGreaterThan(30);
    assertThat(warnings.take()).noneMatch(warning -> warning.contains("Falling back"));
  }

  @Test
  void anEarlierRunThatIsStillAliveDoesNoHarmAndStops() throws IOException {
    LineStore earlier = group.loaded();
    LineChanges first = Model.states(0, 8, 200, random);
    earlier.commit(first);
    LineStore later = group.loaded();

    assertThatThrownBy(() -> earlier.commit(Model.states(0, 8, 200, random)))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("Another process");

    LineChanges second = Model.states(0, 1, 200, random);
    later.commit(second);
    assertRecovers(Model.EMPTY.after(first).after(second));
  }

  @Test
  void anyNameIsKeptApartFromEveryOther() throws IOException {
    String stem = "長".repeat(999);
    List<String> names =
        List.of(
            "", "a", "A", "a-b", "../a/b", "\0", "\ud800", "\ud801", "?", stem + "x", stem + "y");
    List<StoredMember> members = names.stream().map(id -> Model.member(id, new byte[1])).toList();
    List<Model> expected = new ArrayList<>();
    for (String name : names) {
      var changes = new LineChanges(members.subList(0, expected.size() + 1), Map.of(), Set.of());
      new TestGroup(snapshots(), name, 2).loaded().commit(changes);
      expected.add(Model.EMPTY.after(changes));
    }

    for (int i = 0; i < names.size(); i++) {
      group = new TestGroup(snapshots(), names.get(i), 2);
      assertRecovers(expected.get(i));
      group.erase();
    }
  }

  @Test
  void storesAValueThatSpansManyPieces() throws IOException {
    LineChanges changes = Model.states(0, 1, largestValue(), random);
    try (LineStore store =
        group.loaded(StoreExecutors.sharing(StoreThreads.onDemand()), StoreTuning.DEFAULT)) {
      store.commit(changes);
    }

    byte[] loaded = group.recovered().members().get("member-0").state().bytes();
    assertThat(Arrays.equals(loaded, changes.members().get(0).state().bytes())).isTrue();
    assertThat(group.pieces()).hasSize(1 + largestValue() / StoreTuning.DEFAULT.pieceBytes());
  }

  int largestValue() {
    return 9 << 20;
  }

  /** All lines share the first one's pieces, and each has pieces of its own. */
  List<Model> storeLines(int count) throws IOException {
    LineStore store = group.loaded();
    List<Model> lines = new ArrayList<>();
    Model model = Model.EMPTY;
    for (int i = 0; i < count; i++) {
      LineChanges changes = Model.states(0, i == 0 ? 8 : 4, 200, random);
      store.commit(changes);
      model = model.after(changes);
      lines.add(model);
    }
    return lines;
  }

  void damage(Snapshot victim, Damage damage) throws IOException {
    byte[] bytes = victim.bytes().clone();
    switch (damage) {
      case EMPTY -> bytes = new byte[0];
      case TRUNCATED -> bytes = Arrays.copyOf(bytes, random.nextInt(bytes.length));
      case ALTERED -> bytes[random.nextInt(bytes.length)] ^= 0x10;
      case MISPLACED ->
          bytes =
              Stream.concat(
                      group.snapshots().newestFirst(victim.stream()).stream(), group.all().stream())
                  .filter(other -> !Arrays.equals(other.bytes(), victim.bytes()))
                  .findFirst()
                  .orElseThrow()
                  .bytes();
      case MISSING -> {
        group.snapshots().delete(victim.stream(), victim.key());
        return;
      }
    }
    replace(new Snapshot(victim.stream(), victim.key(), bytes));
  }

  void assertRecovers(Model expected) throws IOException {
    assertThat(group.recovered().contents()).isEqualTo(expected.contents());
  }

  void assertRefused(String... words) {
    assertThatThrownBy(group::recovered)
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(words);
  }

  private void replace(Snapshot snapshot) throws IOException {
    group.snapshots().delete(snapshot.stream(), snapshot.key());
    group.snapshots().save(snapshot);
  }

  private LineStore from(long line) {
    return group.open(TestGroup.SAME_THREAD, TestGroup.TINY, OptionalLong.of(line));
  }
}
