package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.Frontier;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.MemberChange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * How a node's members would be stored if the line moved past a selection. Unlike in one JVM, the
 * line stays where it is until the record is stored, since another node may be lost before then.
 */
final class Proposal {
  private record Before(MemberRecord member, int life, InTransit.Mark mail) {}

  /** An entity has finished. Its mail starts its next life. */
  private record Finished(String id) implements MemberChange {
    @Override
    public boolean dropsCheckpoint() {
      return true;
    }
  }

  final Selection selection;
  private final PendingChanges unstored;
  private final LocalMembers members;
  private final List<Before> before = new ArrayList<>();
  private final long oldestLoose;
  private final Draft draft;

  Proposal(Selection selection, PendingChanges unstored, LocalMembers members) {
    this.selection = selection;
    this.unstored = unstored;
    this.members = members;
    oldestLoose = unstored.oldest();
    for (MemberRecord member : unstored.watched()) {
      before.add(new Before(member, member.life(), member.inTransit().mark()));
    }
    selection.setProposed(true);
    Map<MemberRecord, Checkpoint> inLine = new LinkedHashMap<>();
    for (IntervalWork work : selection.own()) {
      inLine.putIfAbsent(work.owner(), work.owner().inLine());
      work.owner().setInLine(Objects.requireNonNull(work.checkpoint()));
    }
    inLine.forEach(this::noteIfChanged);
    draft = unstored.take();
    inLine.forEach(MemberRecord::setInLine);
  }

  @SuppressWarnings("ReferenceEquality") // A member hands in the same object if nothing changed.
  private void noteIfChanged(MemberRecord member, Checkpoint stored) {
    if (member.inLine().saved() != stored.saved()) {
      unstored.stateChanged(member);
    }
  }

  /** Returns when the oldest change in it began that no interval stands for, or never. */
  long oldestLoose() {
    return oldestLoose;
  }

  List<MemberChange> changes(NodeServices services) {
    List<Draft.State> states = new ArrayList<>();
    List<MemberChange> changes = new ArrayList<>();
    for (Draft.State state : draft.states()) {
      if (members.isKept(state.ledger())) {
        if (state.saved().life() == SavedState.Life.FINISHED) {
          changes.add(new Finished(state.ledger().id()));
        } else {
          states.add(state);
        }
      }
    }
    List<Draft.Mail> mail =
        draft.mail().stream().filter(it -> members.isKept(it.ledger())).toList();
    changes.addAll(services.changesOf(new Draft(states, mail, List.of(), List.of(), 0, 0)));
    return changes;
  }

  /** Leaves everything as if it had not been made. */
  void withdraw() {
    selection.setProposed(false);
    for (Before was : before) {
      if (members.isKept(was.member()) && was.member().life() == was.life()) {
        was.member().inTransit().reset(was.mail());
        unstored.setAside().takeBack(was.member());
        unstored.watchMail(was.member());
      }
    }
    if (oldestLoose != Clock.NEVER) {
      unstored.putBack(draft);
    }
  }

  /** Moves the line, now that a record holds it, and returns the actions that waited for that. */
  List<Runnable> commit(Frontier frontier, Retention retention, Outbox outbox) {
    for (RemoteInterval standIn : selection.remote()) {
      standIn.peer.standIns.remove(standIn.serial());
      standIn.enterLine();
    }
    List<Runnable> held = new ArrayList<>();
    frontier.pass(
        selection.own(),
        work -> {
          work.owner().moveLineTo(Objects.requireNonNull(work.checkpoint()));
          outbox.stored(work);
          held.addAll(work.held());
          retention.release(work.heldBytes());
          if (work.stops()) {
            members.finish(work);
          }
        });
    return held;
  }
}
