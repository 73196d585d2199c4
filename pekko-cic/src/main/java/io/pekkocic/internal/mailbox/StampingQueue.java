package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.Directory;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.roster.ForwardedMail;
import java.util.function.UnaryOperator;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.UnboundedMessageQueueSemantics;
import org.jspecify.annotations.Nullable;

/**
 * The mailbox's queue. {@link #enqueue} runs on the sender's thread, and stamps. For an outsider
 * the rest is a plain queue; a member reads through its {@link InboxCursor}.
 */
public final class StampingQueue extends ActorEndpoint
    implements MessageQueue, UnboundedMessageQueueSemantics {
  /** The member that reads this queue. */
  public interface Owner {
    /** The actor has stopped, and its mailbox is closed. */
    void stopped();
  }

  /** Takes the dead letters of an actor's children that it spawns again. */
  public interface ChildrensMail {
    void forward(ActorRef former, Object message, ActorRef sender);
  }

  private static final Position NOWHERE = new Position(Letter.marker(), 0);

  private final ActorSystem system;
  private final boolean stableName;

  private @Nullable UnaryOperator<Envelope> onArrival;
  private @Nullable RouterRelay relay;
  private volatile @Nullable ChildrensMail childrensMail;
  private @Nullable Owner member;
  private @Nullable InboxCursor reader;

  private StampingQueue(ActorRef owner, ActorSystem system, Letter first) {
    super(owner, Directory.of(system), first);
    this.system = system;
    stableName =
        !owner.path().name().startsWith("$")
            || RunningActors.isSpawningRoutee()
            || isSpawnedByRecordedActor();
  }

  /** Creates an actor's queue, on the thread that spawns it. */
  public static StampingQueue create(ActorRef owner, ActorSystem system) {
    StampingQueue queue = new StampingQueue(owner, system, Letter.marker());
    queue.register();
    Sender parent = CurrentMember.ofThisThread().sender();
    if (parent != null) {
      parent.spawned(queue);
    }
    return queue;
  }

  private static boolean isSpawnedByRecordedActor() {
    Sender parent = CurrentMember.ofThisThread().sender();
    return parent != null && parent.listener() != null;
  }

  /**
   * Returns the nearest of this actor and its ancestors whose name another may have in a later run.
   */
  public @Nullable ActorPath unstableName() {
    ActorRef actor = ref();
    while (actor.path().toStringWithoutAddress().contains("/$")) {
      if (actor.path().name().startsWith("$")
          && !(RunningActors.queueOf(actor) instanceof StampingQueue queue && queue.stableName)) {
        return actor.path();
      }
      actor = RunningActors.parentOf(actor);
    }
    return null;
  }

  /** Has each message pass through a function, on its sender's thread. Call it before any comes. */
  public void translateWith(UnaryOperator<Envelope> function) {
    onArrival = function;
  }

  public void forwardChildrensMailWith(ChildrensMail mail) {
    childrensMail = mail;
  }

  void forwardToChild(DeadLetter dead) {
    ChildrensMail mail = childrensMail;
    if (mail != null && !SystemMessages.includes(dead.message())) {
      mail.forward(dead.recipient(), dead.message(), dead.sender());
    }
  }

  public @Nullable Owner member() {
    return member;
  }

  /** Leaves the reading to the member, whose letters are numbered from here. */
  public void takeOver(Owner member, InboxCursor reader) {
    this.member = member;
    this.reader = reader;
    moveTo(new Position(last(), 0));
  }

  @Override
  public void enqueue(ActorRef receiver, Envelope sent) {
    Envelope envelope = onArrival == null ? sent : onArrival.apply(sent);
    Object message = envelope.message();
    if (message == Nudge.INSTANCE
        || Rehearsal.swallows(receiver, envelope)
        || isKeptFromReceptionist(message)) {
      return;
    }
    if (isOutsider() && forwardedMail() == null) {
      deliver(new Letter(envelope, null, null));
      return;
    }
    CurrentMember thread = CurrentMember.ofThisThread();
    Sender sender = thread.sender();
    if (sender != null) {
      sender.send(this, envelope);
    } else if (!thread.relays(this, envelope)) {
      deliver(new Letter(envelope, null, null));
    }
  }

  private static boolean isKeptFromReceptionist(Object message) {
    Sender sender =
        message instanceof Receptionist.Command ? CurrentMember.ofThisThread().sender() : null;
    return sender != null && sender.keepsFromReceptionist(message);
  }

  @Override
  public @Nullable Envelope dequeue() {
    if (reader != null) {
      return reader.next();
    }
    if (!isOutsider()) {
      // The behavior has started by the first dequeue, and a member would have taken over.
      relayIfRouter();
      becomeOutsider();
    }
    if (relay != null) {
      return relay.next();
    }
    Letter next = nextLetter();
    return next == null ? null : (Envelope) next.takeContent();
  }

  private void relayIfRouter() {
    RunningActors.Router kind = RunningActors.routerAt(ref());
    if (kind != null) {
      ForwardedMail forwarded = new ForwardedMail();
      relay = new RouterRelay(this, kind, Adapter.toTyped(system), forwarded, this::nextLetter);
      becomeRouter(forwarded);
    }
  }

  private @Nullable Letter nextLetter() {
    Letter next = after(last());
    if (next != null) {
      last().link(null);
      pass(next);
    }
    return next;
  }

  @Override
  public boolean hasMessages() {
    InboxCursor current = reader;
    if (current != null) {
      return current.hasNext();
    }
    return hasAfter(last()) || (relay != null && relay.hasWork());
  }

  @Override
  public int numberOfMessages() {
    Letter letter = last();
    int count = 0;
    while (count < Integer.MAX_VALUE && (letter = letter.next()) != null) {
      count++;
    }
    return count;
  }

  @Override
  public void cleanUp(ActorRef owner, MessageQueue deadLetters) {
    if (member != null) {
      member.stopped();
      // Old references keep this queue alive, and it must not keep the actor's state alive.
      member = null;
      reader = null;
      childrensMail = null;
      moveTo(NOWHERE);
      return;
    }
    if (relay != null) {
      relay.close(left -> deadLetters.enqueue(owner, left));
    } else if (ledger() == null) {
      for (Envelope next = dequeue(); next != null; next = dequeue()) {
        deadLetters.enqueue(owner, next);
      }
    }
  }
}
