package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.AskReply;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MessageDispatcher;
import org.jspecify.annotations.Nullable;

/**
 * A member's place in its queue, and the choice of what the actor gets next.
 *
 * <p>A message counts as received here and not in the interceptor, because Pekko drops some between
 * the two, and because a message that has left the mailbox cannot be held back any more.
 *
 * <p>A message writes only to the {@link ReadInbox}. A member's other parts test before they store,
 * since each object that is written must follow the actor from one core's cache to the next.
 */
public final class InboxCursor {
  private enum Mode {
    HELD,
    FLOWING,
    /**
     * A supervisor is between instances. It would stash messages, and drop those over its limit.
     */
    FOR_SUPERVISOR
  }

  private static final int RARE_TURN_MILLIS = 400;

  private final Groups groups;
  private final Group group;
  private final MemberRecord self;
  private final ActorEndpoint endpoint;
  private final Tracker tracker;
  private final Intake intake;
  private final ActorContext context;

  private Mode mode = Mode.HELD;
  private boolean blocked;

  private @Nullable Letter scanned;
  private boolean backedOff;
  private Relinker relinker = Relinker.NONE;
  private @Nullable RetrySchedule retries;

  // A turn is one run of the mailbox, in which Pekko asks for messages until it gets none or has
  // had enough.
  private final int turnLength;
  private int lastTurnAt;
  private boolean rareTurn;

  public InboxCursor(
      Groups groups,
      MemberRecord self,
      ActorEndpoint endpoint,
      Tracker tracker,
      ActorContext context) {
    this.context = context;
    this.groups = groups;
    this.group = Group.of(self);
    this.self = self;
    this.endpoint = endpoint;
    this.tracker = tracker;
    intake = group.intake();
    turnLength =
        context.dispatcher() instanceof MessageDispatcher dispatcher
            ? Math.max(1, dispatcher.throughput())
            : 1;
  }

  public void relinkWith(Relinker other) {
    relinker = other;
  }

  public RetrySchedule retrySchedule() {
    if (retries == null) {
      retries = new RetrySchedule(self, endpoint);
    }
    return retries;
  }

  public void stopRetrying() {
    retries = null;
  }

  public Letter last() {
    return endpoint.last();
  }

  public long index() {
    return endpoint.index();
  }

  public Position position() {
    return new Position(endpoint.last(), endpoint.index());
  }

  public void moveTo(Position position) {
    endpoint.moveTo(position);
  }

  public void flow() {
    mode = Mode.FLOWING;
  }

  public void hold() {
    mode = Mode.HELD;
    scanned = null;
  }

  public void serveSupervisor() {
    mode = Mode.FOR_SUPERVISOR;
    scanned = endpoint.last();
  }

  /** Returns the letter that the actor is handling, if it is. */
  public @Nullable Letter handling() {
    return endpoint.isHandling() ? endpoint.last() : null;
  }

  public void handled() {
    endpoint.setHandling(false);
  }

  /** Tells, once, whether a supervisor has waited out a backoff. */
  public boolean hasBackedOff() {
    boolean has = backedOff;
    backedOff = false;
    return has;
  }

  /** May be wrong only while the actor runs, and Pekko asks again after each run. */
  public boolean hasNext() {
    Letter seen = scanned;
    if (seen != null) {
      return endpoint.hasAfter(seen);
    }
    return endpoint.isNudged()
        || (mode == Mode.FLOWING && !blocked && endpoint.hasAfter(endpoint.last()));
  }

  /**
   * Tells whether the message just handled is the last for a long time. In a large group a round
   * would have to wake the member, or wait behind all others for its next turn, so it takes its
   * checkpoint now.
   */
  public boolean endsRareTurn() {
    return rareTurn
        && (endpoint.leftInTurn() == 0 || !endpoint.hasAfter(endpoint.last()))
        && tracker.work() != null;
  }

  @Nullable Envelope next() {
    if (endpoint.leftInTurn() == 0) {
      beginTurn();
    }
    Envelope next = choose();
    endpoint.setLeftInTurn(next == null ? 0 : endpoint.leftInTurn() - 1);
    return next;
  }

  private void beginTurn() {
    endpoint.setLeftInTurn(turnLength);
    intake.relayNudges();
    int now = intake.crowdMillis();
    if (now != lastTurnAt || rareTurn) {
      rareTurn =
          now != Intake.NO_CROWD
              && (lastTurnAt == Intake.NO_CROWD || now - lastTurnAt >= RARE_TURN_MILLIS)
              && tracker.allowsCheckpointEachTurn();
      lastTurnAt = now;
    }
  }

  private @Nullable Envelope choose() {
    if (scanned != null) {
      return nextForSupervisor(scanned);
    }
    if (endpoint.isHandling()) {
      reportIfLost();
    }

    if (endpoint.isNudged()) {
      endpoint.clearNudge();
      blocked = false;
      return groups.chores();
    }
    if (mode != Mode.FLOWING || blocked) {
      return null;
    }
    try {
      return nextLetter();
    } catch (NotStartedException e) {
      blocked = true;
      retrySchedule().waitFor(e);
      return null;
    } catch (RuntimeException e) {
      // Pekko has no supervision for a mailbox, so the interceptor stops the member.
      tracker.refuse("cannot receive its next message", e);
      return groups.chores();
    }
  }

  private @Nullable Envelope nextLetter() throws NotStartedException {
    while (true) {
      Letter letter = endpoint.after(endpoint.last());
      if (letter == null) {
        return null;
      }
      IntervalWork work = tracker.work();
      if (letter.isVoidIn(group) || spendsCancelledTimeout(letter)) {

        endpoint.pass(letter);
      } else if (!tracker.mayTake(letter)) {
        blocked = true;
        return null;
      } else if (work != null) {
        return tracker.needsCheckpointBefore(letter) ? groups.chores() : take(letter, work);
      } else if (tracker.open(false)) {
        OutsideTasks.takeOver();
      } else {
        blocked = true;
        return null;
      }
      // Having passed the gate, look again: a rollback may have undone the letter meanwhile.
    }
  }

  /** Pekko would hand it over as null, on which every interceptor throws, supervisors included. */
  private boolean spendsCancelledTimeout(Letter letter) {
    boolean cancelled =
        letter.content() instanceof Envelope envelope
            && envelope.message() instanceof ReceiveTimeout
            && !context.receiveTimeout().isFinite();
    if (cancelled) {
      letter.spend();
    }
    return cancelled;
  }

  private @Nullable Envelope take(Letter letter, IntervalWork work) throws NotStartedException {
    Envelope envelope = letter.content() instanceof Envelope live ? live : load(letter);
    if (envelope == null) {
      blocked = true;
      return null;
    }
    Interval origin = letter.originIn(group);
    if (origin != null) {
      tracker.receive(letter, origin, work);
    } else if (SystemMessages.includes(envelope.message())) {
      letter.spend();
      tracker.receiveUntracked(null);
    } else {
      // It may name an actor that has just been made.
      groups.topLevel().awaitStarted();
      tracker.receiveUntracked(AskReply.unwrap(PekkoInternals.unwrap(envelope.message())));
    }
    endpoint.pass(letter);
    tracker.retain(letter, endpoint.index(), work);
    endpoint.setHandling(true);
    return envelope;
  }

  /** Reads a stored letter, or returns null if the keeper has to deal with it first. */
  private @Nullable Envelope load(Letter letter) throws NotStartedException {
    if (!self.mayReplay(endpoint.index() + 1)) {
      intake.wantsToReplay(self, letter, endpoint.index());
      return null;
    }
    try {
      StoredMessage stored = (StoredMessage) letter.content();
      Envelope envelope =
          groups.envelope(
              group.values().restore(stored, relinker), group.values().replyToOf(stored, relinker));
      stopRetrying();
      return envelope;
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      intake.cannotRead(self, letter, e);
      return null;
    }
  }

  private void reportIfLost() {
    endpoint.setHandling(false);
    if (endpoint.last().content() instanceof StoredMessage stored && stored.adapted()) {
      group
          .report()
          .warn(
              "%s has no message adapter for a recovered %s, which is unhandled. Register adapters while the member starts"
                  .formatted(self, stored.value().manifest()));
    }
  }

  /** Picks out, from among the waiting letters, those that a supervisor needs for its restart. */
  private @Nullable Envelope nextForSupervisor(Letter from) {
    for (Letter letter = endpoint.after(from); letter != null; letter = endpoint.after(letter)) {
      scanned = letter;
      if (!letter.isVoidIn(group) && letter.content() instanceof Envelope envelope) {
        boolean endOfBackoff = PekkoInternals.isEndOfBackoff(envelope.message());
        if (endOfBackoff || isAboutChild(envelope.message())) {
          backedOff |= endOfBackoff;
          letter.spend();
          return envelope;
        }
      }
    }
    return null;
  }

  private boolean isAboutChild(Object message) {
    return message instanceof Terminated terminated
        && terminated.actor().path().parent().equals(endpoint.ref().path());
  }

  /**
   * Drops queued news of these actors' ends, which a later watch would revive, out of its order.
   */
  public void dropTerminated(Set<ActorRef> actors) {
    endpoint.forEachAfter(
        position(),
        (letter, number) -> {
          if (letter.content() instanceof Envelope envelope
              && envelope.message() instanceof Terminated terminated
              && actors.contains(terminated.actor())) {
            letter.spend();
          }
        });
  }

  /** Clears out what the next actor with this id must not get. */
  public void close(Predicate<Object> keepsInput) {
    endpoint.forEachAfter(
        position(),
        (letter, number) -> {
          if (!letter.isVoidIn(group)
              && letter.originIn(group) == null
              && letter.content() instanceof Envelope envelope) {
            if (SystemMessages.includes(envelope.message())) {
              letter.spend();
            } else if (!keepsInput.test(envelope.message())) {
              group.giveUp(letter, self);
            }
          }
        });
  }
}
