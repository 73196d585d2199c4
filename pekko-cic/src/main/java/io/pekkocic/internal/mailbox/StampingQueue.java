package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.Directory;
import io.pekkocic.internal.group.Endpoint;
import io.pekkocic.internal.line.Letter;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.UnboundedMessageQueueSemantics;
import org.jspecify.annotations.Nullable;

/**
 * The mailbox's queue. {@link #enqueue} runs on the sender's thread, and stamps. For an outsider
 * the rest is a plain queue; a member reads through its {@link InboxCursor}.
 */
public final class StampingQueue extends Endpoint
    implements MessageQueue, UnboundedMessageQueueSemantics {
  /** The member that reads this queue. */
  public interface Owner {
    /** The actor has stopped, and its mailbox is closed. */
    void stopped();
  }

  private static final Letter NOWHERE = Letter.marker();

  private Letter head;
  private @Nullable Owner member;
  private @Nullable InboxCursor reader;

  private StampingQueue(ActorRef owner, Directory directory, Letter first) {
    super(owner, directory, first);
    head = first;
  }

  /** Creates an actor's queue, on the thread that spawns it. */
  public static StampingQueue create(ActorRef owner, ActorSystem system) {
    StampingQueue queue = new StampingQueue(owner, Directory.of(system), Letter.marker());
    queue.register();
    Sender parent = CurrentMember.ofThisThread().sender();
    if (parent != null) {
      parent.spawned(queue);
    }
    return queue;
  }

  public @Nullable Owner member() {
    return member;
  }

  /** Returns the last letter that was read, and leaves the reading to the member from now on. */
  public Letter takeOver(Owner member, InboxCursor reader) {
    this.member = member;
    this.reader = reader;
    Letter last = head;
    head = NOWHERE;
    return last;
  }

  @Override
  public void enqueue(ActorRef receiver, Envelope envelope) {
    if (envelope.message() == Nudge.INSTANCE) {
      return;
    }
    Sender sender = isOutsider() ? null : CurrentMember.ofThisThread().sender();
    if (sender == null) {
      deliver(new Letter(envelope, null, null));
    } else {
      sender.send(this, envelope);
    }
  }

  @Override
  public @Nullable Envelope dequeue() {
    if (reader != null) {
      return reader.next();
    }
    if (!isOutsider()) {
      // The behavior has started by the first dequeue, and a member would have taken over.
      becomeOutsider();
    }
    Letter next = inbox().after(head);
    if (next == null) {
      return null;
    }
    head.link(null);
    head = next;
    return (Envelope) next.takeContent();
  }

  @Override
  public boolean hasMessages() {
    InboxCursor current = reader;
    return current != null ? current.hasNext() : inbox().hasAfter(head);
  }

  @Override
  public int numberOfMessages() {
    InboxCursor current = reader;
    Letter letter = current != null ? current.last() : head;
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
      return;
    }
    if (ledger() == null) {
      for (Envelope next = dequeue(); next != null; next = dequeue()) {
        deadLetters.enqueue(owner, next);
      }
    }
  }
}
