package io.pekkocic.internal.commit;

import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.MemberRecord.Pending;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How the line in memory differs from the stored one. It holds each member once, however often the
 * line moves, so it stays bounded while the store is down.
 */
public final class PendingChanges {
  private final GroupServices group;
  private List<MemberRecord> changed = new ArrayList<>();
  private List<MemberRecord> removed = new ArrayList<>();
  private List<Runnable> held = new ArrayList<>();
  private List<MemberRecord> withMail = new ArrayList<>();
  private final SetAsideLetters setAside = new SetAsideLetters();
  private long oldest = Clock.NEVER;
  private long heldBytes;
  private long lastBatch;

  PendingChanges(GroupServices group) {
    this.group = group;
  }

  /** Moves a member's place in the line to the checkpoint that ended {@code work}. */
  public void passed(IntervalWork work, Checkpoint checkpoint) {
    MemberRecord ledger = work.owner();
    Checkpoint before = ledger.inLine();
    ledger.moveLineTo(checkpoint);
    if (isNew(checkpoint.saved(), before.saved())) {
      noteState(ledger);
    }
    if (ledger.isPending(Pending.STATE)
        || work.ending() != IntervalWork.Ending.QUIET
        || !work.held().isEmpty()) {
      oldest = Math.min(oldest, work.openedAt());
    }
    if (!work.held().isEmpty()) {
      held.addAll(work.held());
      heldBytes += work.heldBytes();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A member hands in the same object if nothing changed.
  private static boolean isNew(SavedState saved, SavedState before) {
    return saved != before;
  }

  public void stateChanged(MemberRecord ledger) {
    oldest = Math.min(oldest, group.now());
    noteState(ledger);
  }

  private void noteState(MemberRecord ledger) {
    if (ledger.setPending(Pending.STATE, true)) {
      changed.add(ledger);
    }
  }

  public void removed(MemberRecord ledger) {
    oldest = Math.min(oldest, group.now());
    removed.add(ledger);
    setAside.removeAllOf(ledger);
  }

  public SetAsideLetters setAside() {
    return setAside;
  }

  /** Notes that a letter has been tried, set aside or taken back. */
  public void revised(MemberRecord ledger, Letter letter) {
    oldest = Math.min(oldest, group.now());
    ledger.inTransit().revise(letter);
    watchMail(ledger);
  }

  /** Has the next line stored at once, and holds an action until it is. */
  public void hold(Runnable action) {
    oldest = Math.min(oldest, group.now());
    held.add(action);
  }

  public void watchMail(MemberRecord ledger) {
    if (ledger.setPending(Pending.WATCH, true)) {
      withMail.add(ledger);
    }
  }

  /** Returns the members whose mail the next draft will look at. */
  public List<MemberRecord> watched() {
    return Collections.unmodifiableList(withMail);
  }

  /** Lets go of members that have left, without waiting for the next draft. */
  public void unwatchDropped() {
    withMail.removeIf(MemberRecord::isDropped);
  }

  public void loadedBatch(long number) {
    lastBatch = Math.max(lastBatch, number);
  }

  /** Returns when the oldest work that is in the line but not stored began, or never. */
  public long oldest() {
    return oldest;
  }

  public int changedCount() {
    return changed.size();
  }

  public int heldCount() {
    return held.size();
  }

  /** Returns, for each member, the last input from outside that the line has not passed. */
  public Map<MemberRecord, Position> lastInputs() {
    Map<MemberRecord, Position> inputs = new HashMap<>();
    for (MemberRecord ledger : withMail) {
      Position last = ledger.lastInputUpTo(Long.MAX_VALUE);
      if (last != null) {
        inputs.put(ledger, last);
      }
    }
    return inputs;
  }

  public Draft take() {
    List<Draft.State> states = new ArrayList<>(changed.size());
    for (MemberRecord ledger : changed) {
      ledger.setPending(Pending.STATE, false);
      if (!ledger.isDropped() && ledger.existsInLine()) {
        ledger.markInStore();
        states.add(Draft.State.of(ledger));
      }
    }
    Draft draft = new Draft(states, takeMail(), removed, held, heldBytes, oldest);
    heldBytes = 0;
    changed = new ArrayList<>();
    removed = new ArrayList<>();
    held = new ArrayList<>();
    oldest = Clock.NEVER;
    return draft;
  }

  /** Takes back a draft that could not be stored, so that the next one includes it. */
  public void putBack(Draft draft) {
    draft.states().forEach(state -> stateChanged(state.ledger()));
    draft.mail().forEach(mail -> mailChanged(mail.ledger()));
    removed.addAll(draft.removed());
    held.addAll(0, draft.held());
    heldBytes += draft.heldBytes();
    oldest = Math.min(oldest, Math.min(draft.oldest(), group.now()));
  }

  /** Has a member's mail stored again, whether or not the next draft finds it changed. */
  public void mailChanged(MemberRecord ledger) {
    ledger.setPending(Pending.MAIL, true);
    watchMail(ledger);
  }

  private List<Draft.Mail> takeMail() {
    List<Draft.Mail> mail = new ArrayList<>();
    List<MemberRecord> watched = withMail;
    withMail = new ArrayList<>(watched.size());
    for (MemberRecord ledger : watched) {
      if (!ledger.isDropped() && addMail(ledger, mail)) {
        withMail.add(ledger);
      } else {
        ledger.setPending(Pending.WATCH, false);
      }
    }
    return mail;
  }

  /** Adds a member's mail if it has changed. Returns false if no later line can change it. */
  private boolean addMail(MemberRecord ledger, List<Draft.Mail> mail) {
    if (!ledger.isPending(Pending.MAIL) && !setAside.hasAnyFor(ledger) && ledger.isCaughtUp()) {
      return ledger.lastInterval() != null || !ledger.stopWatching();
    }
    InTransit inTransit = ledger.inTransit();
    Position line = ledger.inLine().position();
    boolean differs = ledger.setPending(Pending.MAIL, false);
    differs |= inTransit.update(ledger.inbox(), line, this::nextBatch);
    differs |= setAside.update(ledger, this::nextBatch);
    if (differs) {
      ledger.markInStore();
      mail.add(new Draft.Mail(ledger, inTransit.batches(), setAside.inLine(ledger)));
    }
    // A member at work will get more mail, and each sender would have to announce it.
    return ledger.lastInterval() != null
        || !inTransit.isQuiet(line)
        || !setAside.isSettled(ledger)
        || !ledger.stopWatching();
  }

  private long nextBatch() {
    return ++lastBatch;
  }
}
