package io.pekkocic.internal.mailbox;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.Endpoint;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.GroupMonitor;
import io.pekkocic.internal.group.IntervalWork;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.group.SpawnRecord;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.pattern.StatusReply;
import org.jspecify.annotations.Nullable;

/** What a member's own code does to others: its sends and its spawns. */
public final class Sender {
  private static final int UNKNOWN_PROCESS = 0;

  /** The member's list of its children. */
  public interface Spawns {
    /** Tells whether the children are part of the member's state. */
    boolean areTracked();

    boolean canRespawn();

    /** Tells whether the spawn in progress brings back a child that the checkpoint has. */
    boolean isRespawning();

    void add(Endpoint child);
  }

  /** The message that stands for the spawning of a child. */
  private enum Spawn {
    INSTANCE
  }

  private final Groups groups;
  private final Group group;
  private final MemberRecord self;
  private final Endpoint endpoint;
  private final Tracker tracker;
  private final Spawns children;
  private final @Nullable Observer observer;
  private final @Nullable Peers peers;
  private @Nullable Class<?> lastChecked;

  public Sender(
      Groups groups, MemberRecord self, Endpoint endpoint, Tracker tracker, Spawns children) {
    this.groups = groups;
    this.group = self.group();
    this.self = self;
    this.endpoint = endpoint;
    this.tracker = tracker;
    this.children = children;
    this.observer = groups.observer();
    this.peers = group.peers();
  }

  boolean isPeerOf(MemberRecord other) {
    return other.group() == group;
  }

  void send(Endpoint to, Envelope envelope) {
    if (peers != null) {
      if (!post(to.ref().path(), envelope.message())) {
        to.deliver(new Letter(envelope, null, null));
      }
      return;
    }
    MemberRecord receiver = to.ledger();
    Object message = envelope.message();
    boolean usual = receiver != null && receiver.group() == group;
    if (!(usual && message.getClass() == lastChecked) && !isTracked(to, receiver, message)) {
      to.deliver(new Letter(envelope, null, null));
      return;
    }
    Letter letter =
        tracker.stamp(envelope, receiver == null ? UNKNOWN_PROCESS : receiver.process());
    IntervalWork work = tracker.work();
    if (observer != null && work != null) {
      observer.sent(self, work.interval(), letter, PekkoInternals.unwrap(message));
      if (observer.withholds(letter, to)) {
        return;
      }
    }
    to.deliver(letter);
  }

  /** The slow path, for a message that is not of the class that this member sent last. */
  private boolean isTracked(Endpoint to, @Nullable MemberRecord receiver, Object sent) {
    if ((receiver != null && receiver.group() != group)
        || SystemMessages.includes(sent)
        || PekkoInternals.isPiped(sent)) {
      return false;
    }
    Object message = PekkoInternals.unwrap(sent);
    IntervalWork work = tracker.work();
    if (work == null) {
      return true;
    }
    if (receiver == null) {
      work.toldWhileStarting(to, message);
      return true;
    }
    try {
      group.values().verify(message);
    } catch (CheckpointException e) {
      // Pekko swallows what is thrown here, so the member stops once its handler returns.
      tracker.refuse("cannot send a message", e);
      return true;
    }
    warnIfAsking(receiver.id(), message);
    // A StatusReply's class says nothing of what it holds.
    lastChecked = message instanceof StatusReply<?> ? null : message.getClass();
    return true;
  }

  private void warnIfAsking(String receiver, Object message) {
    if (groups.isFirstSend(message.getClass()) && PekkoInternals.isAsking()) {
      group
          .report()
          .warn(
              "%s asks member %s with ActorContext.ask (%s). The reply is input from outside, which a crash can lose. Use tell, with a message adapter as replyTo"
                  .formatted(self, GroupMonitor.quote(receiver), message.getClass().getName()));
    }
  }

  /** In a cluster, sends to the member that has this path. Returns false if there is none. */
  boolean post(ActorPath to, Object sent) {
    StoredRef address = peers == null ? null : peers.addressOf(to);
    if (address == null || SystemMessages.includes(sent) || PekkoInternals.isPiped(sent)) {
      return false;
    }
    Object message = PekkoInternals.unwrap(sent);
    boolean adapted = message != sent || address.kind() == StoredRef.Kind.MESSAGE_ADAPTER;
    post(address.target(), message, adapted);
    return true;
  }

  /** Every such message is serialized, so that it makes no difference where the receiver is. */
  void post(String to, Object message, boolean adapted) {
    IntervalWork work = tracker.work();
    if (work == null || peers == null || tracker.refusal() != null) {
      return;
    }
    StoredMessage stored;
    try {
      stored = group.values().toStored(self.id(), message, adapted);
    } catch (CheckpointException e) {
      tracker.refuse("cannot send a message", e);
      return;
    }
    warnIfAsking(to, message);
    Letter letter = tracker.stamp(stored, peers.processOf(to));
    if (observer != null) {
      observer.posted(self, work.interval(), letter, message, to);
    }
    peers.post(to, letter, work.round());
  }

  boolean isIn(Group other) {
    return group == other;
  }

  boolean isOwn(ActorRef ref) {
    return endpoint.ref().equals(ref);
  }

  /** Notes that the member's code has made an actor with the stamping mailbox. */
  @SuppressWarnings("ReferenceEquality") // Each incarnation has one path object.
  void spawned(Endpoint child) {
    if (child.ref().path().parent() != endpoint.ref().path() || !children.areTracked()) {
      return;
    }
    Letter letter = null;
    if (!children.isRespawning()) {
      letter = tracker.stamp(Spawn.INSTANCE, UNKNOWN_PROCESS);
      IntervalWork work = tracker.work();
      if (work != null) {
        work.spawned(child);
        if (observer != null) {
          observer.sent(self, work.interval(), letter, Spawn.INSTANCE);
        }
      }
    }
    child.setBirth(new SpawnRecord(self, children.canRespawn(), letter));
    children.add(child);
  }
}
