package io.pekkocic.internal.group;

import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How the line in memory differs from the stored one. It holds each member once, however often the
 * line moves, so it stays bounded while the store is down.
 */
final class PendingChanges {
  private List<MemberRecord> changed = new ArrayList<>();
  private List<MemberRecord> removed = new ArrayList<>();
  private List<Runnable> held = new ArrayList<>();
  private List<MemberRecord> withMail = new ArrayList<>();
  private final SetAsideLetters setAside = new SetAsideLetters();
  private long oldest = Clock.NEVER;
  private long lastBatch;

  /** One write: the line at one moment, safe to read on another thread. */
  record Draft(
      List<State> states,
      List<Mail> mail,
      List<MemberRecord> removed,
      List<Runnable> held,
      long oldest) {

    boolean isEmpty() {
      return states.isEmpty() && mail.isEmpty() && removed.stream().noneMatch(gone -> gone.inStore);
    }
  }

  record State(
      MemberRecord ledger,
      @Nullable String parent,
      SavedState saved,
      Map<String, String> children) {}

  record Mail(
      MemberRecord ledger,
      List<InTransit.Batch> batches,
      List<Integer> delivered,
      List<SetAsideLetter> setAside) {}

  /** Moves a member's place in the line to the checkpoint that ended {@code work}. */
  void passed(IntervalWork work, Checkpoint checkpoint) {
    MemberRecord ledger = work.ledger;
    Checkpoint before = ledger.inLine;
    ledger.inLine = checkpoint;
    if (before.position().index() < checkpoint.position().index()) {
      before.position().release();
    }
    if (isNew(checkpoint.saved(), before.saved())) {
      stateChanged(ledger);
    }
    if (ledger.stateChanged || work.ending != IntervalWork.Ending.QUIET || !work.held.isEmpty()) {
      oldest = Math.min(oldest, work.openedAt);
    }
    held.addAll(work.held);
  }

  @SuppressWarnings("ReferenceEquality") // A member hands in the same object if nothing changed.
  private static boolean isNew(SavedState saved, SavedState before) {
    return saved != before;
  }

  void stateChanged(MemberRecord ledger) {
    oldest = Math.min(oldest, Clock.now());
    if (!ledger.stateChanged) {
      ledger.stateChanged = true;
      changed.add(ledger);
    }
  }

  void removed(MemberRecord ledger) {
    oldest = Math.min(oldest, Clock.now());
    removed.add(ledger);
    setAside.removeAllOf(ledger);
  }

  SetAsideLetters setAside() {
    return setAside;
  }

  /** Notes that a letter has been tried, set aside or taken back. */
  void revised(MemberRecord ledger, Letter letter) {
    oldest = Math.min(oldest, Clock.now());
    ledger.inTransit().revise(letter);
    watchMail(ledger);
  }

  /** Has the next line stored at once, and holds an action until it is. */
  void hold(Runnable action) {
    oldest = Math.min(oldest, Clock.now());
    held.add(action);
  }

  void watchMail(MemberRecord ledger) {
    if (!ledger.watched) {
      ledger.watched = true;
      withMail.add(ledger);
    }
  }

  /** Lets go of members that have left, without waiting for the next draft. */
  void unwatchDropped() {
    withMail.removeIf(MemberRecord::isDropped);
  }

  void loadedBatch(long number) {
    lastBatch = Math.max(lastBatch, number);
  }

  /** Returns when the oldest work that is in the line but not stored began, or never. */
  long oldest() {
    return oldest;
  }

  int changedCount() {
    return changed.size();
  }

  int heldCount() {
    return held.size();
  }

  /** Returns, for each member, the last input from outside that the line has not passed. */
  Map<MemberRecord, Position> lastInputs() {
    Map<MemberRecord, Position> inputs = new HashMap<>();
    for (MemberRecord ledger : withMail) {
      Position last = ledger.lastInputUpTo(Long.MAX_VALUE);
      if (last != null) {
        inputs.put(ledger, last);
      }
    }
    return inputs;
  }

  Draft take() {
    List<State> states = new ArrayList<>(changed.size());
    for (MemberRecord ledger : changed) {
      ledger.stateChanged = false;
      if (!ledger.isDropped() && ledger.existsInLine()) {
        ledger.inStore = true;
        states.add(stateOf(ledger));
      }
    }
    Draft draft = new Draft(states, takeMail(), removed, held, oldest);
    changed = new ArrayList<>();
    removed = new ArrayList<>();
    held = new ArrayList<>();
    oldest = Clock.NEVER;
    return draft;
  }

  /** Takes back a draft that could not be stored, so that the next one includes it. */
  void putBack(Draft draft) {
    draft.states().forEach(state -> stateChanged(state.ledger()));
    for (Mail mail : draft.mail()) {
      mail.ledger().mailChanged = true;
      watchMail(mail.ledger());
    }
    removed.addAll(draft.removed());
    held.addAll(0, draft.held());
    oldest = Math.min(oldest, Math.min(draft.oldest(), Clock.now()));
  }

  static State stateOf(MemberRecord ledger) {
    SavedState saved = ledger.inLine.saved();
    Map<String, String> children = Map.of();
    if (!saved.children().isEmpty()) {
      children = new LinkedHashMap<>();
      for (SavedState.Child child : saved.children()) {
        MemberRecord member = child.memberUnder(ledger);
        if (member != null) {
          children.put(child.name(), member.id());
        }
      }
    }
    MemberRecord parent = ledger.parent();
    return new State(ledger, parent == null ? null : parent.id(), saved, children);
  }

  private List<Mail> takeMail() {
    List<Mail> mail = new ArrayList<>();
    List<MemberRecord> watched = withMail;
    withMail = new ArrayList<>();
    for (MemberRecord ledger : watched) {
      ledger.watched = false;
      if (ledger.isDropped()) {
        continue;
      }
      // Cleared first: a letter that the update misses is then noted anew.
      ledger.clearMailNote();
      InTransit inTransit = ledger.inTransit();
      Position line = ledger.inLine.position();
      ledger.mailChanged |= inTransit.update(ledger.inbox, line, () -> ++lastBatch);
      ledger.mailChanged |= setAside.update(ledger, () -> ++lastBatch);
      if (ledger.mailChanged) {
        ledger.mailChanged = false;
        ledger.inStore = true;
        List<InTransit.Batch> batches = List.copyOf(inTransit.batches());
        List<Integer> delivered = batches.stream().map(InTransit.Batch::delivered).toList();
        mail.add(new Mail(ledger, batches, delivered, setAside.inLine(ledger)));
      }
      if (inTransit.isQuiet(line) && setAside.isSettled(ledger)) {
        ledger.inTransit = null;
      } else {
        watchMail(ledger);
      }
    }
    return mail;
  }
}
