package io.pekkocic.internal.mailbox;

import com.typesafe.config.Config;
import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.Directory;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * Keeps references to a member working while it is between actors: a supervisor stopped it, say,
 * and a rollback is about to spawn it again.
 *
 * <p>Pekko publishes a dead letter on the sender's thread. So a subscriber's mailbox still knows
 * the sender, and can stamp the message and put it in the member's queue.
 */
public final class DeadLetterForwarder implements MailboxType {

  /** Called by Pekko. */
  public DeadLetterForwarder(ActorSystem.Settings settings, Config config) {}

  static void start(org.apache.pekko.actor.typed.ActorSystem<?> system) {
    ExtendedActorSystem classic = (ExtendedActorSystem) system.classicSystem();
    Props props = Props.empty().withMailbox("pekko.cic.dead-letter-mailbox");
    ActorRef subscriber = classic.systemActorOf(props, "cicDeadLetters");
    classic.getEventStream().subscribe(subscriber, DeadLetter.class);
  }

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    return new Queue(system.get(), Directory.of(system.get()));
  }

  private record Queue(ActorSystem system, Directory directory) implements MessageQueue {

    @Override
    public void enqueue(ActorRef receiver, Envelope envelope) {
      // Those that name their recipient as the sender were given up on purpose.
      if (envelope.message() instanceof DeadLetter dead
          && !dead.sender().equals(dead.recipient())) {
        Sender sender = CurrentMember.ofThisThread().sender();
        if (sender != null
            && !sender.isOwn(dead.recipient())
            && sender.post(dead.recipient().path(), dead.message())) {
          return;
        }
        Endpoint actor = directory.find(dead.recipient().path());
        if (actor != null) {
          forward(dead.message(), dead.sender(), actor);
        } else if ((actor = directory.findAdapterOwner(dead.recipient().path())) != null) {
          forward(PekkoInternals.forAdapter(dead.message()), dead.sender(), actor);
        } else if (directory.find(dead.recipient().path().parent())
            instanceof StampingQueue parent) {
          parent.forwardToChild(dead);
        }
      }
    }

    private void forward(Object message, ActorRef classicSender, Endpoint actor) {
      MemberRecord member = actor.ledger();
      if (member == null || member.isDropped() || SystemMessages.includes(message)) {
        return;
      }
      Sender sender = CurrentMember.ofThisThread().sender();
      if (sender != null && sender.isOwn(ActorEndpoint.refOf(actor))) {
        // What was left in a stash when the member stopped.
        return;
      }
      boolean tracked = sender != null && sender.isPeerOf(member);
      // Outsiders' references end with the actor, as ever, unless a rollback may bring it back.
      boolean wanted = tracked || member.parent() != null;
      if (wanted && member.mayQueueWhileAway(tracked)) {
        Envelope envelope = Envelope.apply(message, classicSender, system);
        if (sender != null) {
          sender.send(actor, envelope);
        } else if (!CurrentMember.ofThisThread().relays(actor, envelope)) {
          actor.deliver(new Letter(envelope, null, null));
        }
      }
    }

    @Override
    public @Nullable Envelope dequeue() {
      return null;
    }

    @Override
    public int numberOfMessages() {
      return 0;
    }

    @Override
    public boolean hasMessages() {
      return false;
    }

    @Override
    public void cleanUp(ActorRef owner, MessageQueue deadLetters) {}
  }
}
