package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.operations.LineEdits;
import io.pekkocic.internal.operations.Progress;
import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.FaultySnapshots.Fate;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.StoredContext;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.plugin.HeldSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Copies of a line, with every step that can go wrong. */
class LineCopyTest {
  private static final long SEED = Long.getLong("seed", 1);

  private final Random random = new Random(SEED);
  private final MemorySnapshots source = new MemorySnapshots();
  private final TestGroup group = new TestGroup(source);
  private final MemorySnapshots target = new MemorySnapshots();
  private Model model = Model.EMPTY;

  @Test
  void aCopyHoldsWhatItsLineDoesAndTheGroupGoesOnFromIt() throws Exception {
    LineStore store = group.loaded();
    for (int line = 1; line <= 40; line++) {
      commit(store, model.randomChanges(random));
      List<Snapshot> before = source.all();
      MemorySnapshots empty = new MemorySnapshots();

      assertThat(copy(LineEdits.NONE, empty).line()).isEqualTo(line);

      assertThat(source.all()).isEqualTo(before);
      TestGroup copied = group.through(empty);
      LineChanges next = model.randomChanges(random);
      assertThat(copied.recovered().contents()).as("seed %d", SEED).isEqualTo(model.contents());
      copied.loaded().commit(next);
      assertThat(copied.recovered().contents()).isEqualTo(model.after(next).contents());
    }
  }

  @Test
  void aCopyThatIsKilledAtAnyStepStartsWholeOrNotAtAllAndCanBeRunAgain() throws Exception {
    commit(group.loaded(), Model.states(0, 12, 200, random));
    int refusals = 0;
    for (long step = 1, steps = steps(); step <= steps; step++) {
      MemorySnapshots left = new MemorySnapshots();
      FaultySnapshots process = new FaultySnapshots(left);
      process.crashAt(step, Fate.UNANSWERED);
      assertThatThrownBy(() -> copy(LineEdits.NONE, inTurn(process)))
          .isInstanceOf(IOException.class);

      if (group.through(left).records().isEmpty()) {
        if (!left.all().isEmpty()) {
          assertThatThrownBy(group.through(left)::recovered).hasMessageContaining("broken off");
          refusals++;
        }
        copy(LineEdits.NONE, left);
      }
      assertThat(group.through(left).recovered().contents()).isEqualTo(model.contents());
      group.through(left).loaded().commit(Model.states(0, 1, 1, random));
      group.through(left).assertNoGarbage();
    }
    assertThat(refusals).isGreaterThan(10);
  }

  @Test
  void aFailureAtAnyStepLeavesNothingOfTheLineAndRoomForTheNextCopy() throws Exception {
    commit(group.loaded(), Model.states(0, 12, 200, random));
    for (long step = 1, steps = steps(); step <= steps; step++) {
      long failing = step;
      MemorySnapshots left = new MemorySnapshots();
      FaultySnapshots process = new FaultySnapshots(left);
      process.fates = operation -> operation == failing ? Fate.LOST : Fate.SUCCEEDS;

      assertThatThrownBy(() -> copy(LineEdits.NONE, inTurn(process)))
          .isInstanceOf(IOException.class);
      assertThat(left.all())
          .as("after a failure of step %d", step)
          .allMatch(snapshot -> snapshot.stream().matches(".*-(runs|copying)"));
      assertThat(copy(LineEdits.NONE, left).members()).isEqualTo(12);
    }
  }

  @Test
  void aTargetThatAltersAPieceIsFoundOut() throws Exception {
    commit(group.loaded(), Model.states(0, 12, 200, random));
    Snapshots altering =
        new Forwarding(target) {
          @Override
          public void save(Snapshot snapshot) throws IOException {
            byte[] bytes = snapshot.bytes().clone();
            bytes[bytes.length / 2] ^= (byte) (snapshot.stream().endsWith("-pieces") ? 1 : 0);
            super.save(new Snapshot(snapshot.stream(), snapshot.key(), bytes));
          }
        };

    assertThatThrownBy(() -> copy(LineEdits.NONE, altering)).hasMessageContaining("did not keep");
    assertThat(target.all()).isEmpty();
  }

  @Test
  void aTargetWhereTheGroupHasOnlyStartedIsRefused() throws Exception {
    commit(group.loaded(), Model.states(0, 1, 10, random));
    group.through(target).loaded();
    List<Snapshot> before = target.all();

    assertThatThrownBy(() -> copy(LineEdits.NONE, target)).hasMessageContaining("already holds");
    assertThat(target.all()).isEqualTo(before);
  }

  @Test
  void aForgottenMemberTakesItsDescendantsAndTheirMessages() throws Exception {
    List<MessageBatch> mail = mail(new StoredMessage("a", false, Model.value(new byte[1])));
    commit(
        group.loaded(),
        new LineChanges(
            List.of(child("c", "b"), child("b", "a"), child("a", "x"), child("d", "x")),
            Map.of("c", mail, "d", mail, "absent", mail),
            Set.of()));

    LineCopy.Result result =
        copy(new LineEdits(Set.of("a"), Set.of("d"), Map.of(), Map.of()), target);

    assertThat(result.forgotten()).containsExactly("a", "b", "c");
    assertThat(result.droppedMessages()).isEqualTo(2);
    assertThat(group.through(target).recovered().contents())
        .containsOnlyKeys("member d", "to absent");
  }

  @Test
  void renamingSortsMoreThanFitsInMemoryAndLeavesNothingOver() throws Exception {
    commit(group.loaded(), Model.states(0, 1_000, 100, random));

    copy(renaming("member-", "account/"), target);

    TestGroup copied = group.through(target);
    assertThat(copied.pieces()).hasSameSizeAs(TestGroup.piecesOf(copied.records().get(0)));
    Map<String, StoredMember> members = copied.recovered().members();
    assertThat(members).hasSize(1_000);
    for (int i = 0; i < 1_000; i++) {
      assertThat(members.get("account/" + i).state().bytes())
          .isEqualTo(model.members().get("member-" + i).state().bytes());
    }
  }

  @Test
  void renamingReachesEveryPlaceThatHoldsAnId() throws Exception {
    commit(group.loaded(), withIds("old/"));

    copy(renaming("old/", "new/"), target);

    StoredLine line = group.through(target).open().load().orElseThrow();
    assertThat(Model.of(Optional.of(line)).contents())
        .isEqualTo(Model.EMPTY.after(withIds("new/")).contents());
    StoredContext.Item watch = line.members().get("new/a").context().items().get(0);
    assertThat(watch.name()).isEqualTo("new/watched");
    assertThat(watch.values().get(0).refs()).isEqualTo(referringTo("new/").refs());
  }

  @Test
  void aRenamingThatCannotBeMadeLeavesTheTargetEmpty() throws Exception {
    commit(group.loaded(), Model.states(0, 1_000, 100, random));

    for (var refused :
        Map.of(
                renaming("member-999", "member-0"), "Two members would have the id 'member-0'",
                renaming("member-998", "member-997"), "Two members",
                renaming("nobody", "x"), "begins with 'nobody'",
                renaming("member-999", ""), "0 characters",
                renaming("member", "x".repeat(1_000)), "1 to 1000")
            .entrySet()) {
      assertThatThrownBy(() -> copy(refused.getKey(), target))
          .isInstanceOf(CheckpointException.class)
          .hasMessageContaining(refused.getValue());
      assertThat(target.all()).isEmpty();
    }
  }

  private static LineChanges withIds(String prefix) {
    StoredValue value = referringTo(prefix);
    var watch =
        new StoredContext.Item("entity-watch", prefix + "watched", List.of(), List.of(value), 0);
    StoredMember member =
        new StoredMember(
            prefix + "a",
            prefix + "parent",
            false,
            value,
            List.of(value),
            Map.of("old/name", prefix + "child"),
            new StoredContext(1, List.of(watch)));
    List<MessageBatch> mail =
        mail(
            new StoredMessage(prefix + "b", false, value).withReplyTo(value.refs().get(0)),
            new StoredMessage("", false, value));
    return new LineChanges(List.of(member), Map.of(prefix + "a", mail), Set.of());
  }

  private static StoredValue referringTo(String prefix) {
    return new StoredValue(
        1,
        "old/Class",
        new byte[1],
        List.of(
            new StoredRef(StoredRef.Kind.MEMBER, prefix + "b"),
            new StoredRef(StoredRef.Kind.MEMBER, "not-old/b"),
            new StoredRef(StoredRef.Kind.MESSAGE_ADAPTER, prefix + "b"),
            new StoredRef(StoredRef.Kind.ASK, "z:" + prefix + "b:c"),
            new StoredRef(StoredRef.Kind.OTHER, "old/outsider")));
  }

  private static List<MessageBatch> mail(StoredMessage... messages) {
    return List.of(new MessageBatch(0, 0, () -> List.of(messages)));
  }

  private static StoredMember child(String id, String parent) {
    return new StoredMember(id, parent, false, null, List.of(), Map.of());
  }

  private static LineEdits renaming(String prefix, String replacement) {
    return new LineEdits(Set.of(), Set.of(), Map.of(), Map.of(prefix, replacement));
  }

  private void commit(LineStore store, LineChanges changes) throws IOException {
    store.commit(changes);
    model = model.after(changes);
  }

  private long steps() throws IOException {
    FaultySnapshots counted = new FaultySnapshots(new MemorySnapshots());
    copy(LineEdits.NONE, inTurn(counted));
    return counted.operations;
  }

  private LineCopy.Result copy(LineEdits edits, Snapshots to) throws IOException {
    StoredGroup stored = StoredGroup.read(new Forwarding(source), group.streams());
    LineCopy copy = LineCopy.of(stored, stored.choose(Optional.empty()), edits, Progress.UNHEARD);
    return LineCopy.write(List.of(copy), to, "the target", TestGroup.TINY).get(0);
  }

  /** A copy writes on several threads, and a faulty store is for one at a time. */
  private static Snapshots inTurn(Snapshots store) {
    return new Forwarding(store);
  }

  private static class Forwarding implements Snapshots, HeldSnapshots {
    private final Snapshots store;

    Forwarding(Snapshots store) {
      this.store = store;
    }

    @Override
    public boolean hold(String stream, long key) {
      return true;
    }

    @Override
    public synchronized Optional<Snapshot> floor(String stream, long key) throws IOException {
      return store.floor(stream, key);
    }

    @Override
    public void save(Snapshot snapshot) throws IOException {
      synchronized (this) {
        store.save(snapshot);
      }
    }

    @Override
    public synchronized void delete(String stream, long key) throws IOException {
      store.delete(stream, key);
    }

    @Override
    public synchronized void deleteUpTo(String stream, long key) throws IOException {
      store.deleteUpTo(stream, key);
    }
  }
}
