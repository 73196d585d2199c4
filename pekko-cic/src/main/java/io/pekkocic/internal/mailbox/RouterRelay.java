package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.Clock;
import io.pekkocic.internal.group.Endpoint;
import io.pekkocic.internal.group.ForwardedMail;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.RunningActors;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/**
 * Carries members' stamps through one of Pekko's routers, which stays a plain actor. What it passes
 * on reaches the routee as if the sender had told it directly, so a router needs no checkpoint.
 */
final class RouterRelay {
  private final Endpoint router;
  private final ActorSystem<?> system;
  private final Groups groups;
  private final ForwardedMail forwarded;
  private final Supplier<@Nullable Letter> queue;

  // Letters that a group router would stash or drop, because it has no routees yet.
  private final ArrayDeque<Letter> parked = new ArrayDeque<>();
  private boolean listed;
  private boolean hasRoutees;
  private boolean wakeScheduled;
  private volatile @Nullable Letter current;

  RouterRelay(
      Endpoint router,
      RunningActors.Router kind,
      ActorSystem<?> system,
      ForwardedMail forwarded,
      Supplier<@Nullable Letter> queue) {
    this.router = router;
    this.system = system;
    this.groups = Groups.of(system);
    this.forwarded = forwarded;
    this.queue = queue;
    listed = kind == RunningActors.Router.POOL;
    hasRoutees = listed;
  }

  /** Tells whether the router must be asked again although no new letter has come. */
  boolean hasWork() {
    Letter first = parked.peek();
    return current != null || (first != null && !mustWait(first));
  }

  /** Returns the router's next message, which shows that it is done with the last one. */
  @Nullable Envelope next() {
    Letter last = current;
    if (last != null) {
      current = null;
      last.spend();
    }
    Letter letter = parked.isEmpty() || mustWait(parked.element()) ? queue.get() : parked.remove();
    while (letter != null && mustWait(letter)) {
      park(letter);
      letter = queue.get();
    }
    if (letter == null) {
      return null;
    }
    Envelope envelope = (Envelope) letter.content();
    if (letter.origin() != null) {
      current = letter;
      CurrentMember.ofThisThread().relayThrough(this);
    } else if (envelope.message() instanceof Receptionist.Listing listing) {
      listed = true;
      hasRoutees = !listing.getAllServiceInstances(listing.getKey()).isEmpty();
    }
    return envelope;
  }

  /** After a recovery, senders may be at work before the routees have registered again. */
  private boolean mustWait(Letter letter) {
    return !hasRoutees && letter.origin() != null && (!listed || patienceFor(letter) > 0);
  }

  private static long patienceFor(Letter letter) {
    return groupOf(letter).recoveryEndsAt() - Clock.now();
  }

  private static Group groupOf(Letter letter) {
    return (Group) Objects.requireNonNull(letter.origin()).group();
  }

  private void park(Letter letter) {
    parked.add(letter);
    if (!wakeScheduled) {
      wakeScheduled = true;
      Duration patience = Duration.ofNanos(Math.max(0, patienceFor(letter))).plusMillis(50);
      system.scheduler().scheduleOnce(patience, router::wake, system.executionContext());
    }
  }

  /** Passes on the message that the router is handling. Returns false for any other. */
  boolean forward(Endpoint to, Envelope envelope) {
    Letter letter = current;
    if (letter == null || ((Envelope) letter.content()).message() != envelope.message()) {
      return false;
    }
    Interval origin = Objects.requireNonNull(letter.origin());
    Letter copy = new Letter(envelope, origin, letter.stamp());
    forwarded.add(origin, to, envelope.message(), copy);
    Observer observer = groups.observer();
    if (observer != null) {
      observer.relayed(letter, copy);
    }
    to.deliver(copy);
    return true;
  }

  /** The router has stopped. Work whose letters are still here is undone, and done again. */
  void close(Consumer<Envelope> deadLetters) {
    Letter last = current;
    current = null;
    if (last != null) {
      last.spend();
    }
    for (Letter letter = nextLeft(); letter != null; letter = nextLeft()) {
      Interval origin = letter.origin();
      if (origin == null) {
        deadLetters.accept((Envelope) letter.content());
      } else {
        forwarded.lose(origin);
        letter.spend();
      }
    }
  }

  private @Nullable Letter nextLeft() {
    return parked.isEmpty() ? queue.get() : parked.remove();
  }
}
