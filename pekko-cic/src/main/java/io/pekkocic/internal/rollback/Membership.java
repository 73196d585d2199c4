package io.pekkocic.internal.rollback;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.ForwardedMail;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.Objects;
import java.util.function.Consumer;

/** Members' coming and going, as the keeper sees it. */
public final class Membership {
  private final GroupServices group;
  private final Roster roster;
  private final PendingChanges unstored;
  private final Nudges nudges;

  public Membership(GroupServices group, Roster roster, PendingChanges unstored, Nudges nudges) {
    this.group = group;
    this.roster = roster;
    this.unstored = unstored;
    this.nudges = nudges;
  }

  /** Connects a new actor to its member's queue, and tells it where to start. */
  public void admit(MemberRecord ledger, Endpoint actor, Letter first) {
    ledger.admit(actor, first);
    ledger.noteArrival();
    unstored.watchMail(ledger);

    boolean fresh = ledger.latest().saved().life() == SavedState.Life.UNBORN;
    if (!fresh) {
      actor.markEstablished();
    }
    SpawnRecord birth = actor.birth();
    boolean spawnedInGroup = birth != null && birth.parent().group() == group;
    MemberRecord parent = birth != null && spawnedInGroup ? birth.parent() : null;
    if (parent != ledger.parent()) {
      ledger.setParent(parent);
      if (!fresh) {
        unstored.stateChanged(ledger);
      }
    }
    if (birth != null && spawnedInGroup && fresh) {
      if (birth.interval() != null) {
        ledger.setBornIn(birth.interval());
      }
      if (birth.isUndone() || birth.parent().isDropped()) {
        drop(ledger);
      }
    }
    actor.markAdmitted();
    nudges.give(actor, firstOrder(ledger));
  }

  private KeeperRequest firstOrder(MemberRecord ledger) {
    // A cluster keeps a finished entity's ledger for the mail that starts its next life.
    if (ledger.hasFinished() && !group.spansCluster()) {
      String why =
          "Its id is in use until the line has passed that end. Spawn it again after a commit.";
      return new KeeperRequest.Refuse(
          group.refusal(ledger, "has just finished", new CheckpointException(why)));
    }
    return ledger.isDropped()
        ? new KeeperRequest.Halt()
        : new KeeperRequest.Restore(ledger.latest(), false);
  }

  public void left(MemberRecord ledger, Endpoint actor) {
    actor.markDeparted();
    actor.markEstablished();
    if (ledger.isDropped()) {
      returnMail(ledger);
    } else if (actor.hasFailed() && ledger.lastAdmitted() == actor) {
      group.report().stopped(ledger, actor.isRefused());
    }
  }

  /**
   * Tells whether the line may pass this work. It may not while an actor that it addressed could
   * still prove to be a member, a router has one of its letters, or a child that it spawned has no
   * first checkpoint.
   */
  public boolean isReady(IntervalWork work, Consumer<Failure> onRefusal) {
    // The list grows meanwhile, by the places that routers have passed letters on to.
    for (int i = 0; i < work.awaited().size(); i++) {
      IntervalWork.Awaited awaited = work.awaited().get(i);
      Endpoint actor = awaited.endpoint();
      // Read first: an actor is marked as a router before it is marked as an outsider.
      boolean outsider = actor.isOutsider();
      ForwardedMail forwarded = actor.forwardedMail();
      if (forwarded != null) {
        if (!hasLeftRouter(work, awaited, forwarded, onRefusal)) {
          return false;
        }
        continue;
      }
      MemberRecord receiver = actor.ledger();
      if (receiver == null ? !outsider : receiver.group() == group && !actor.isAdmitted()) {
        return false;
      }
      CheckpointException unrestorable = actor.parentsFault();
      if (unrestorable != null && awaited.message() == null) {
        refuse(work, "cannot spawn a child", unrestorable, onRefusal);
        return false;
      }
      if (receiver == null || receiver.group() != group) {
        continue;
      }
      // If a router has only just passed the letter on, the news of that is still on its way.
      unstored.watchMail(receiver);
      if (awaited.message() == null) {
        if (!joinsFirstWork(work, actor)) {
          return false;
        }
      } else {
        try {
          group.verify(awaited.message(), work.owner().isStrict());
        } catch (CheckpointException e) {
          refuse(work, "cannot send a message", e, onRefusal);
          return false;
        }
      }
    }
    return true;
  }

  /**
   * Only its first checkpoint says how to spawn a child again, so the two enter the line together.
   */
  private static boolean joinsFirstWork(IntervalWork work, Endpoint child) {
    Interval first = child.firstWork();
    if (child.isEstablished()) {
      return true;
    }
    if (first == null || !first.isReady() || first.isUndone()) {
      return false;
    }
    work.needs(first);
    return true;
  }

  private void refuse(
      IntervalWork work, String what, CheckpointException why, Consumer<Failure> onRefusal) {
    CheckpointException refusal = group.refusal(work.owner(), what, why);
    work.endpoint().setRefused(true);
    nudges.give(work.endpoint(), new KeeperRequest.Refuse(refusal));
    onRefusal.accept(
        new Failure(work.owner(), work.endpoint(), work, null, Culprit.LETTER, refusal, true));
  }

  private boolean hasLeftRouter(
      IntervalWork work,
      IntervalWork.Awaited told,
      ForwardedMail forwarded,
      Consumer<Failure> onFailure) {
    if (told.letter() != null && !told.letter().isSpent()) {
      return false;
    }
    if (forwarded.hasLost(work)) {
      Exception cause =
          new CheckpointException(
              "The router %s stopped before it had passed a message on."
                  .formatted(told.endpoint().address()));
      onFailure.accept(
          new Failure(work.owner(), work.endpoint(), work, null, Culprit.LETTER, cause, false));
      return false;
    }
    work.awaited().addAll(forwarded.take(work));
    return true;
  }

  /** Makes final what a member did to itself and its children, now that the line has passed it. */
  public void passed(IntervalWork work, Checkpoint checkpoint) {
    for (Endpoint child : work.dismissed()) {
      MemberRecord ledger = child.ledger();
      if (ledger != null && ledger.group() == group) {
        drop(ledger);
      }
    }
    for (Endpoint child : work.spawned()) {
      // Stored even with no checkpoint, as after a failed start: its parent remembers it.
      MemberRecord ledger = child.ledger();
      if (ledger != null && ledger.bornIn() == work) {
        unstored.stateChanged(ledger);
      }
    }
    work.owner().setPredecessor(null);
    SavedState.Life life = checkpoint.saved().life();
    if (work.stops()) {
      if (life == SavedState.Life.FINISHED) {
        drop(work.owner());
      }
      nudges.give(work.endpoint(), new KeeperRequest.Finish());
    }
  }

  /** Removes the members that {@code undone} spawned: they never were. */
  public void unspawn(IntervalWork undone) {
    for (Endpoint child : undone.spawned()) {
      MemberRecord ledger = child.ledger();
      if (ledger != null && child.isAdmitted() && ledger.bornIn() == undone) {
        drop(ledger);
        // It may have been spawned again since, and that actor has been told to start.
        nudges.give(
            Objects.requireNonNullElse(ledger.lastAdmitted(), child), new KeeperRequest.Halt());
      }
    }
  }

  /** Drops a member that no actor has, and returns false if one has. */
  public boolean forget(MemberRecord ledger) {
    if (!roster.drop(ledger, true)) {
      return false;
    }
    remove(ledger);
    return true;
  }

  private void drop(MemberRecord ledger) {
    if (!ledger.isDropped()) {
      roster.drop(ledger, false);
      remove(ledger);
    }
  }

  private void remove(MemberRecord ledger) {
    ledger.offspring().forEach(this::drop);
    ledger.leaveParent();
    unstored.removed(ledger);
    group.report().stoppedNoMore(ledger);
    // Until its leaving is heard of, so may its last checkpoint not be. Spending the letters that
    // it handled before that would hide what its work depends on.
    Endpoint last = ledger.lastAdmitted();
    if (!ledger.hasActor() && (last == null || last.hasDeparted())) {
      returnMail(ledger);
    }
  }

  private void returnMail(MemberRecord ledger) {
    ledger
        .inbox()
        .forEachAfter(
            ledger.latest().position(),
            (letter, index) -> {
              if (!letter.isVoidIn(group)) {
                group.giveUp(letter, ledger);
              }
            });
  }
}
