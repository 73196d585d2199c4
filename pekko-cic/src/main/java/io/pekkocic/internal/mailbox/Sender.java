package io.pekkocic.internal.mailbox;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.ReceptionistCommand;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SpawnRecord;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.Objects;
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

    /** Tells whether the child that is being spawned could be spawned again after a crash. */
    boolean canRespawn();

    /** Tells whether the spawn in progress brings back a child that the checkpoint has. */
    boolean isRespawning();

    /** Tells whether a repeated start has spawned this child in place of one that it had. */
    boolean hasReturned(Endpoint child);

    void add(Endpoint child);
  }

  /** The part of a member that records what it has under way. */
  public interface Listener {
    /** Notes what the member tells the receptionist. Returns true to keep that back. */
    boolean keepsFromReceptionist(ReceptionistCommand command);
  }

  /** The message that stands for the spawning of a child. */
  private enum Spawn {
    INSTANCE
  }

  private final Groups groups;
  private final Group group;
  private final MemberRecord self;
  private final ActorEndpoint endpoint;
  private final Tracker tracker;
  private final Spawns children;
  private final @Nullable Observer observer;
  private final @Nullable Peers peers;
  private @Nullable Class<?> lastChecked;
  private boolean muted;
  private @Nullable Listener listener;

  public Sender(
      Groups groups, MemberRecord self, ActorEndpoint endpoint, Tracker tracker, Spawns children) {
    this.groups = groups;
    this.group = Group.of(self);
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
      if (!post(ActorEndpoint.refOf(to).path(), envelope.message())) {
        to.deliver(new Letter(envelope, null, null));
      }
      return;
    }
    Letter letter =
        to.isMemberOf(group) && envelope.message().getClass() == lastChecked
            ? stamp(envelope, to.process())
            : letterTo(to, to.ledger(), envelope);
    if (observer == null || letter.stamp() == null || !observer.withholds(letter, to)) {
      to.deliver(letter);
    }
  }

  /** Returns the letter for a member that is reached by its id, and not through its actor. */
  Letter letterTo(MemberRecord receiver, Envelope envelope) {
    return letterTo(receiver.endpoint(), receiver, envelope);
  }

  /** Returns the letter for an actor that is known to be no member, and to pass it on. */
  Letter letterTo(Endpoint relay, Envelope envelope) {
    return peers != null ? new Letter(envelope, null, null) : letterTo(relay, null, envelope);
  }

  /** Makes members pass over what is sent from now on, but for children spawned meanwhile. */
  public void setMuted(boolean muted) {
    this.muted = muted;
    lastChecked = null;
  }

  public void setListener(Listener listener) {
    this.listener = listener;
  }

  public @Nullable Listener listener() {
    return listener;
  }

  boolean keepsFromReceptionist(Object message) {
    ReceptionistCommand command = ReceptionistCommand.of(message);
    return command != null && listener != null && listener.keepsFromReceptionist(command);
  }

  private Letter stamp(Envelope envelope, int process) {
    Letter letter = tracker.stamp(envelope, process);
    IntervalWork work = tracker.work();
    if (observer != null && work != null) {
      observer.sent(self, work, letter, AskReply.unwrap(PekkoInternals.unwrap(envelope.message())));
    }
    return letter;
  }

  /** The slow path, for a message that is not of the class that this member sent last. */
  private Letter letterTo(
      @Nullable Endpoint to, @Nullable MemberRecord receiver, Envelope envelope) {
    Object sent = envelope.message();
    if ((receiver != null
            ? receiver.group() != group
            : !self.isStrict() && to != null && to.forwardedMail() != null)
        || SystemMessages.includes(sent)
        || PekkoInternals.isPiped(sent)) {
      return new Letter(envelope, null, null);
    }
    Object message = PekkoInternals.unwrap(sent);
    IntervalWork work = tracker.work();
    if (work == null || (muted && !isNewborn(work, to))) {
      return tracker.voidLetter(envelope);
    }
    if (receiver == null) {
      Letter letter = stamp(envelope, UNKNOWN_PROCESS);
      work.toldUndecided(Objects.requireNonNull(to), message, letter);
      return letter;
    }
    try {
      group.values().verify(message, self.isStrict());
    } catch (CheckpointException e) {
      // Pekko swallows what is thrown here, so the member stops once its handler returns.
      tracker.refuse("cannot send a message", e);
      return tracker.voidLetter(envelope);
    }
    warnIfAsking(receiver.id(), message);
    // These classes say nothing of what they hold.
    boolean isWrapper = message instanceof StatusReply<?> || message instanceof AskReply;
    lastChecked = isWrapper || muted ? null : message.getClass();
    return stamp(envelope, receiver.process());
  }

  private boolean isNewborn(IntervalWork work, @Nullable Endpoint actor) {
    SpawnRecord birth = actor == null ? null : actor.birth();
    return actor != null
        && birth != null
        && birth.interval() == work
        && !children.hasReturned(actor);
  }

  private void warnIfAsking(String receiver, Object message) {
    if (groups.isFirstUse(message.getClass()) && PekkoInternals.isAsking()) {
      group
          .report()
          .warn(
              "%s asks member %s with ActorContext.ask (%s). The reply is input from outside, which a crash can lose. Use Checkpointed.actor, which tracks it, or tell with a message adapter as replyTo"
                  .formatted(self, LogText.quote(receiver), message.getClass().getName()));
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
    if (work == null || peers == null || muted || tracker.refusal() != null) {
      return;
    }
    StoredMessage stored;
    try {
      stored = group.values().toStored(self.id(), message, adapted, self.isStrict());
    } catch (CheckpointException e) {
      tracker.refuse("cannot send a message", e);
      return;
    }
    warnIfAsking(to, message);
    Letter letter = tracker.stamp(stored, UNKNOWN_PROCESS);
    if (observer != null) {
      observer.posted(self, work, letter, AskReply.unwrap(message), to);
    }
    peers.post(to, letter);
  }

  boolean isIn(Group other) {
    return group == other;
  }

  boolean isOwn(ActorRef ref) {
    return endpoint.ref().equals(ref);
  }

  /** Notes that the member's code has made an actor with the stamping mailbox. */
  @SuppressWarnings("ReferenceEquality") // Each incarnation has one path object.
  void spawned(ActorEndpoint child) {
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
          observer.sent(self, work, letter, Spawn.INSTANCE);
        }
      }
    }
    child.setBirth(new SpawnRecord(self, children.canRespawn(), letter));
    children.add(child);
  }
}
