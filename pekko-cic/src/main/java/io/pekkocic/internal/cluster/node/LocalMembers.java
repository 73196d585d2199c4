package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.Inbox;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.rollback.LineLoader;
import io.pekkocic.internal.rollback.Membership;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The records of the members that a node has loaded, and the actors that wait for theirs. */
final class LocalMembers {
  private static final long REPORT_USE_EVERY = 500 * Clock.MILLISECOND;

  private record Arrival(Endpoint actor, Letter first) {}

  private final GroupServices group;
  private final NodeServices services;
  private final Roster roster;
  private final Membership membership;
  private final PendingChanges unstored;
  private final Nudges nudges;
  private final Set<MemberRecord> kept = new LinkedHashSet<>();
  private final Map<MemberRecord, Arrival> waiting = new LinkedHashMap<>();
  private final Set<Endpoint> finishing = new HashSet<>();
  private final Set<Endpoint> reportedInUse = new HashSet<>();
  private long reportUseAt;
  private boolean evicted;

  LocalMembers(
      GroupServices group,
      NodeServices services,
      Roster roster,
      Membership membership,
      CommitParts parts) {
    this.group = group;
    this.services = services;
    this.roster = roster;
    this.membership = membership;
    unstored = parts.unstored();
    nudges = parts.nudges();
  }

  void arrived(MemberRecord member, Endpoint actor, Letter first) {
    waiting.put(member, new Arrival(actor, first));
  }

  void left(MemberRecord member, Endpoint actor) {
    actor.markDeparted();
    Arrival unserved = waiting.get(member);
    if (unserved != null && unserved.actor() == actor) {
      waiting.remove(member);
      inputAfter(actor, new Position(unserved.first(), 0)).forEach(it -> group.giveUp(it, member));
    }
    finishing.remove(actor);
    reportedInUse.remove(actor);
    // In a cluster a path is enough to find a member, so nothing need outlive the actor.
    actor.unregister();
    if (actor.hasFailed() && isKept(member)) {
      group.report().stopped(member, actor.isRefused());
    }
    member.release(actor);
    if (!isKept(member)) {
      roster.drop(member, true);
    }
  }

  void refuseWaiting(CheckpointException cause) {
    waiting
        .values()
        .forEach(arrival -> nudges.give(arrival.actor(), new KeeperRequest.Refuse(cause)));
  }

  void refuseWaiting(String id, CheckpointException cause) {
    Arrival arrival = waiting.get(roster.find(id));
    if (arrival != null) {
      nudges.give(arrival.actor(), new KeeperRequest.Refuse(cause));
    }
  }

  boolean isKept(MemberRecord member) {
    return kept.contains(member);
  }

  /** Tells whether an actor runs the member, waits for it, or is not known to have left. */
  boolean hasActor(String id) {
    MemberRecord member = roster.find(id);
    return member != null && (member.hasActor() || member.lastAdmitted() != null);
  }

  /** Returns the members that have an actor here, and no state for it. */
  List<String> wanted() {
    return waiting.keySet().stream().map(MemberRecord::id).toList();
  }

  /** Takes over a member from the line, as a new process of the protocol. */
  MemberRecord install(String id, StoredLine stored, int process) {
    MemberRecord member = roster.findOrAdd(id);
    member.beginAs(process);
    services.noteProcess(process);
    new LineLoader(group, roster, unstored).install(member, stored);
    kept.add(member);
    return member;
  }

  /** Lets the actor that waits for this member start, if there is one. */
  void connect(MemberRecord member) {
    Arrival arrival = waiting.remove(member);
    if (arrival != null) {
      membership.admit(member, arrival.actor(), arrival.first());
    }
  }

  /** Queues a letter, and returns false if no actor is there for it. */
  boolean deliver(MemberRecord member, Letter letter) {
    Endpoint actor = member.endpoint();
    boolean runs = actor != null && !actor.isStopped();
    // Said first: were this letter to stop the entity, a later word would start it again.
    if (actor != null && runs && reportedInUse.add(actor)) {
      services.inUse(member.id(), actor);
    }
    member.inbox().append(letter);
    unstored.watchMail(member);
    if (actor != null) {
      actor.wake();
    }
    return runs;
  }

  void proceed(long now) {
    if (now >= reportUseAt) {
      reportUseAt = now + REPORT_USE_EVERY;
      reportedInUse.clear();
    }
  }

  /** Turns the input that a member will not handle here into mail in transit, which goes along. */
  void saveInput(MemberRecord member) {
    for (Letter input : inputAfter(member.inbox(), member.latest().position())) {
      StoredMessage stored = services.storable(input, member);
      if (stored == null) {
        // Only an actor that is still there can make sense of it.
        if (!member.hasActor()) {
          group.giveUp(input, member);
        }
      } else {
        input.spend();
        Letter mail = new Letter(stored, Interval.past(group, ""), null);
        member.inbox().append(mail);
        unstored.revised(member, mail);
      }
    }
  }

  private List<Letter> inputAfter(Inbox inbox, Position after) {
    List<Letter> input = new ArrayList<>();
    inbox.forEachAfter(
        after,
        (letter, index) -> {
          if (letter.originIn(group) == null && !letter.isVoidIn(group)) {
            input.add(letter);
          }
        });
    return input;
  }

  /** Tells whether a member has no actor, no unstored work, no mail and nothing set aside. */
  boolean isDormant(MemberRecord member) {
    return !hasActor(member.id())
        && member.lastInterval() == null
        && !member.hasMail()
        && !unstored.setAside().hasAnyFor(member);
  }

  /** Lets go of every member. Their actors wait, keeping their unhandled input from outside. */
  void evictAll() {
    List.copyOf(kept).forEach(this::evict);
    forgetEvicted();
  }

  void evict(MemberRecord member) {
    Endpoint actor = member.lastAdmitted();
    if (actor != null && !actor.isStopped() && !finishing.contains(actor)) {
      member
          .inbox()
          .forEachAfter(
              member.latest().position(),
              (letter, index) -> {
                if (letter.originIn(group) != null) {
                  letter.spend();
                }
              });
      Letter handled = member.latest().position().last();
      handled.spend();
      waiting.put(member, new Arrival(actor, handled));
      nudges.give(actor, new KeeperRequest.Halt());
    }
    kept.remove(member);
    member.release(actor);
    unstored.setAside().removeAllOf(member);
    group.report().stoppedNoMore(member);
    roster.drop(member, true);
    evicted = true;
  }

  /** Follows a batch of evictions, so that no list holds on to those members. */
  void forgetEvicted() {
    if (evicted) {
      evicted = false;
      unstored.unwatchDropped();
    }
  }

  /** Lets the actor that ended this work by stopping do so. No later order replaces that. */
  void finish(IntervalWork work) {
    waiting.computeIfPresent(
        work.owner(), (same, arrival) -> arrival.actor() == work.endpoint() ? null : arrival);
    if (!work.endpoint().isStopped()) {
      finishing.add(work.endpoint());
    }
    nudges.give(work.endpoint(), new KeeperRequest.Finish());
  }
}
