package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.ForwardedMail;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/**
 * Carries members' stamps through one of Pekko's routers, which stays a plain actor. What it passes
 * on reaches the routee as if the sender had told it directly, so a router needs no checkpoint.
 */
final class RouterRelay {
  private static final Duration RECHECK = Duration.ofMillis(100);

  private final Endpoint router;
  private final ActorSystem<?> system;
  private final Groups groups;
  private final ForwardedMail forwarded;
  private final Supplier<@Nullable Letter> queue;

  // Letters that a group router would stash or drop, because it has no routees yet.
  private final ArrayDeque<Letter> parked = new ArrayDeque<>();
  private boolean listed;
  private boolean hasRoutees;
  private Set<? extends ActorRef<?>> lastRoutees = Set.of();
  private long emptiedAt;
  private volatile boolean wakeScheduled;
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
    return current != null || (first != null && (!wakeScheduled || !mustWait(first)));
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
      parked.add(letter);
      letter = queue.get();
    }
    if (!parked.isEmpty()) {
      wakeLater();
    }
    if (letter == null) {
      return null;
    }
    Envelope envelope = (Envelope) letter.content();
    if (isTracked(letter)) {
      current = letter;
      CurrentMember.ofThisThread().relayThrough(this);
    } else if (letter.origin() != null) {
      letter.spend();
    } else if (envelope.message() instanceof Receptionist.Listing listing) {
      listed = true;
      Set<? extends ActorRef<?>> routees = listing.getAllServiceInstances(listing.getKey());
      if (!routees.isEmpty()) {
        lastRoutees = routees;
      } else if (hasRoutees) {
        emptiedAt = Clock.now();
      }
      hasRoutees = !routees.isEmpty();
    }
    return envelope;
  }

  /** What {@code Checkpointed.member} sends through a router is outside input. */
  private static boolean isTracked(Letter letter) {
    Interval origin = letter.origin();
    MemberRecord sender = origin == null ? null : groupOf(letter).find(origin.member());
    return origin != null && (sender == null || sender.isStrict());
  }

  /** After a recovery or a rollback, senders may be at work before the routees have registered. */
  private boolean mustWait(Letter letter) {
    if (hasRoutees || !isTracked(letter)) {
      return false;
    }
    Group group = groupOf(letter);
    long now = Clock.now();
    return !listed
        || now < group.recoveryEndsAt()
        || (now - emptiedAt < Clock.nanos(group.settings().claimTimeout())
            && lastRoutees.stream()
                .anyMatch(routee -> comesBack(group, Adapter.toClassic(routee))));
  }

  private static boolean comesBack(Group group, org.apache.pekko.actor.ActorRef routee) {
    MemberRecord member = group.memberAt(routee);
    return member != null && PekkoInternals.isTerminated(routee) && member.hasOrAwaitsActor();
  }

  private static Group groupOf(Letter letter) {
    return (Group) Objects.requireNonNull(letter.origin()).group();
  }

  private void wakeLater() {
    if (!wakeScheduled) {
      wakeScheduled = true;
      system.scheduler().scheduleOnce(RECHECK, this::wake, system.executionContext());
    }
  }

  private void wake() {
    wakeScheduled = false;
    router.wake();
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
      if (origin != null && isTracked(letter)) {
        forwarded.lose(origin);
      } else {
        deadLetters.accept((Envelope) letter.content());
      }
      letter.spend();
    }
  }

  private @Nullable Letter nextLeft() {
    return parked.isEmpty() ? queue.get() : parked.remove();
  }
}
