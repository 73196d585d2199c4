package io.pekkocic.internal.rollback;

import io.pekkocic.CheckpointException;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.commit.SetAsideLetters;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.StashBlame;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts the attempts at a message, sets it aside when there have been too many, and does with it
 * what an operator asks. For the keeper's thread.
 */
public final class Quarantine {
  private final GroupServices group;
  private final PendingChanges unstored;
  private final Nudges nudges;
  private final SetAsideLetters letters;

  public Quarantine(GroupServices group, PendingChanges unstored, Nudges nudges) {
    this.group = group;
    this.unstored = unstored;
    this.nudges = nudges;
    letters = unstored.setAside();
  }

  /** Counts a failure against what the member was handling, once its work has been undone. */
  public void countAttempt(Failure failure) {
    MemberRecord ledger = failure.ledger();
    Letter letter = failure.letter();
    if (letter == null || ledger.isDropped()) {
      return;
    }
    if (ledger.inLine().saved().items().stream().anyMatch(item -> item.attempts() > 0)) {
      // The count for a timer, an ask or a watch is stored with the checkpoint that has it.
      unstored.stateChanged(ledger);
    }
    if (letter.isVoidIn(group)) {
      return;
    }
    int attempts = letter.failed();
    String cause = LogText.explain(failure.cause());
    boolean stashed = failure.culprit().place() != Setback.Attempted.NOT_STASHED;
    ledger.blameStash(stashed ? new StashBlame(letter, failure.culprit().place(), cause) : null);
    unstored.revised(ledger, letter);
    if (!stashed && attempts - failure.culprit().grace() >= group.settings().maxAttempts()) {
      group.giveUp(letter, ledger);
      reportFailing(setAside(ledger, letter, cause), attempts, failure.cause());
    }
  }

  /** Takes a message that kept failing, and that the member has removed from its own state. */
  public void takeOver(MemberRecord ledger, Letter letter, @Nullable Letter trigger, String cause) {
    if (trigger != null) {
      trigger.setAttempts(0);
      unstored.revised(ledger, trigger);
    }
    if (!ledger.isDropped()) {
      group.giveUp(letter, ledger);
      reportFailing(
          setAside(ledger, letter, cause),
          group.settings().maxAttempts(),
          new CheckpointException(cause));
    }
  }

  private void reportFailing(SetAsideLetter aside, int attempts, Throwable cause) {
    report(
        "%s failed %s on a message of %s, which goes to dead letters and is set aside as %s"
            .formatted(
                aside.ledger(),
                attempts == 1 ? "once" : attempts + " times",
                aside.type(),
                aside.id()),
        cause);
  }

  /** Sets aside a stored message that its receiver cannot read, and lets the receiver go on. */
  public void unreadable(MemberRecord ledger, Letter letter, Throwable cause) {
    if (!letter.isVoidIn(group) && !ledger.isDropped()) {
      SetAsideLetter aside = setAside(ledger, letter, LogText.explain(cause));
      report(aside + " cannot be read, and is set aside", cause);
    }
    nudges.add(ledger.endpoint());
  }

  /** Sets aside a stored message during whose handling the process has ended, time and again. */
  public void lethal(MemberRecord ledger, Letter letter) {
    String cause =
        "The process ended while it was being handled, at attempt %d.".formatted(letter.attempts());
    report(setAside(ledger, letter, cause) + " is set aside", new CheckpointException(cause));
  }

  /** Lists a letter in transit that a line could hold only as set aside. */
  public void unstorable(SetAsideLetter aside) {
    if (!aside.ledger().isDropped() && letters.add(aside)) {
      unstored.watchMail(aside.ledger());
      report(
          aside
              + " cannot be stored in transit, so it is set aside unless it is handled before the process ends",
          new CheckpointException(aside.cause()));
    }
  }

  private SetAsideLetter setAside(MemberRecord ledger, Letter letter, String cause) {
    letter.spend();
    // The letter itself is a link in the queue, and would keep all later ones alive.
    Letter copy = new Letter(letter.content(), letter.origin(), letter.stamp());
    Setback.SetAside why = SetAsideLetter.because(SetAsideLetter.newId(), group.wallTime(), cause);
    SetAsideLetter aside = new SetAsideLetter(ledger, copy, why, SetAsideLetter.NOT_QUEUED);
    letters.add(aside);
    unstored.revised(ledger, letter);
    return aside;
  }

  private void report(String what, Throwable cause) {
    group.report().countSetAside(letters.size());
    group.report().failed(what, cause);
  }

  public List<SetAsideMessage> list() {
    return letters.oldestFirst();
  }

  /** Puts a message at the end of its receiver's queue, or throws. */
  public void retry(String id) {
    SetAsideLetter aside = find(id, "retry");
    if (aside.isQueued()) {
      return;
    }
    if (!aside.why().whole()) {
      throw new CheckpointException(
          "Cannot retry %s: it could not be serialized, so its content ended with the process. Send it again, and drop it."
              .formatted(aside));
    }
    MemberRecord ledger = aside.ledger();
    Letter old = aside.letter();
    Object content =
        old.content() instanceof StoredMessage stored ? stored.with(null) : old.content();
    remove(aside);
    // Even one from outside is in transit from now on, so no line is without it.
    ledger.deliver(
        aside.isInLine()
            ? new Letter(content, Interval.past(group, aside.sender().orElse("")), null)
            : new Letter(content, old.origin(), old.stamp()));
  }

  /** Discards a message, or throws. */
  public void drop(String id) {
    SetAsideLetter aside = find(id, "drop");
    aside.letter().spend();
    remove(aside);
  }

  private void remove(SetAsideLetter aside) {
    letters.remove(aside);
    unstored.mailChanged(aside.ledger());
    unstored.revised(aside.ledger(), aside.letter());
    group.report().countSetAside(letters.size());
  }

  private SetAsideLetter find(String id, String verb) {
    SetAsideLetter aside = letters.find(id);
    if (aside == null) {
      String where = !group.spansCluster() ? "" : " on this node";
      throw new CheckpointException(
          "Cannot %s message %s: %s has none set aside under that id%s. CheckpointGroup.setAside lists them."
              .formatted(verb, LogText.quote(id), group, where));
    }
    return aside;
  }
}
