package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.Directory;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.ForwardedMail;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/**
 * The address of a plain child that a rollback or a recovery spawns again. While it has no actor,
 * its mail waits here with its stamps, and the line waits for that mail as it does for a router's.
 */
public final class ParkedMail extends ActorEndpoint {
  private final Group group;
  private final ForwardedMail forwarded = new ForwardedMail();
  private final List<Letter> parked = new ArrayList<>();
  private @Nullable ActorRef actor;

  public ParkedMail(Group group, ActorPath child) {
    super(
        VirtualRef.of(
            (ExtendedActorSystem) group.system().classicSystem(), child, (any, sender) -> {}),
        Directory.of(group.system().classicSystem()),
        Letter.marker());
    this.group = group;
    becomeRouter(forwarded);
    becomeOutsider();
  }

  /** Sends to the child's actor, or else keeps the message if one is {@code expected}. */
  public synchronized boolean send(Object message, @Nullable ActorRef from, boolean expected) {
    if (actor != null && !PekkoInternals.isTerminated(actor)) {
      actor.tell(message, from);
      return true;
    }
    if (!expected) {
      return false;
    }
    if (parked.isEmpty()) {
      var system = group.system();
      system
          .scheduler()
          .scheduleOnce(group.settings().claimTimeout(), this::giveUp, system.executionContext());
    }
    Envelope envelope = Envelope.apply(message, from, group.system().classicSystem());
    Sender sender = CurrentMember.ofThisThread().sender();
    parked.add(sender == null ? new Letter(envelope, null, null) : sender.letterTo(this, envelope));
    return true;
  }

  /** Passes all that has waited on to the child's new actor. */
  public synchronized void arrived(ActorRef next) {
    actor = next;
    for (Letter letter : parked) {
      Envelope envelope = (Envelope) letter.content();
      Interval origin = letter.origin();
      if (origin != null && RunningActors.queueOf(next) instanceof Endpoint to) {
        Letter copy = new Letter(envelope, origin, letter.stamp());
        forwarded.add(origin, to, envelope.message(), copy);
        to.deliver(copy);
        to.wake();
      } else {
        CurrentMember.asOutsider(() -> next.tell(envelope.message(), envelope.sender()));
      }
      letter.spend();
    }
    parked.clear();
  }

  /** The parent has not come back in time. Members that sent here do that work again. */
  private synchronized void giveUp() {
    for (Letter letter : parked) {
      Interval origin = letter.origin();
      if (origin != null) {
        forwarded.lose(origin);
      } else {
        group.system().deadLetters().tell(((Envelope) letter.content()).message());
      }
      letter.spend();
    }
    parked.clear();
  }
}
