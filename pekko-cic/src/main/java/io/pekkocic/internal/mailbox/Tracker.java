package io.pekkocic.internal.mailbox;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.Stamp;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs the protocol for one member, and divides its life into intervals. */
public final class Tracker {
  // Keeps members from all sampling the letters at the same places in their queues.
  private static final int PHASE_STEP = 7_919;

  private final GroupServices group;
  private final Intake intake;
  private final Retention retention;
  private final MemberRecord self;
  private final Endpoint endpoint;
  private final Pacer pacer;
  private final @Nullable Observer observer;

  private Checkpoint last;
  private Protocol protocol;
  private @Nullable IntervalWork work;
  private @Nullable Letter forcedBy;
  private @Nullable Letter forcedFor;
  private @Nullable Letter retryNext;
  private @Nullable Letter retryPrepared;
  private @Nullable CheckpointException refusal;
  private boolean eventful;
  private long inputs;
  private long newestSender;

  // The open interval's, so that handling a message need not look at it.
  private long round;
  private int samplePhase;

  public Tracker(MemberRecord self, Endpoint endpoint, Pacer pacer, @Nullable Observer observer) {
    group = self.group();
    intake = group.intake();
    retention = intake.retention();
    this.self = self;
    this.endpoint = endpoint;
    this.pacer = pacer;
    this.observer = observer;
    last = self.latest();
    protocol = last.protocol();
  }

  /** Returns the open interval: there is none while the member is idle, or after it has failed. */
  public @Nullable IntervalWork work() {
    return work;
  }

  public SavedState lastSaved() {
    return last.saved();
  }

  /** Tells whether the member has done anything since its last checkpoint. */
  public boolean isEventful() {
    return eventful;
  }

  /** Begins an interval, unless the keeper holds members back. */
  @SuppressWarnings("ReferenceEquality")
  public boolean open(boolean starting) {
    if (observer != null && starting && !observer.mayStart(self)) {
      return false;
    }
    IntervalWork opened = intake.open(self, endpoint, starting, pacer.timing(group.now()));
    work = opened;
    if (opened != null) {
      protocol = protocol == last.protocol() ? protocol.copy() : protocol;
      round = opened.round();
      samplePhase = (int) opened.order() * PHASE_STEP;
    }
    return opened != null;
  }

  public void continueFrom(Checkpoint checkpoint) {
    last = checkpoint;
    protocol = checkpoint.protocol().copy();
    forcedBy = null;
    forcedFor = null;
    retryNext = null;
    retryPrepared = null;
    if (observer != null) {
      observer.started(self);
    }
  }

  public Letter stamp(Object content, int to) {
    if (work == null || refusal != null) {
      return voidLetter(content);
    }
    noteEvent();
    return new Letter(content, work, protocol.send(to));
  }

  /** Returns a letter that members pass over. An actor that proves to be none reads it as ever. */
  public Letter voidLetter(Object content) {
    return new Letter(content, Interval.undone(group, self.id()), null);
  }

  boolean allowsCheckpointEachTurn() {
    return pacer.allowsOneEachTurn();
  }

  boolean mayTake(Letter letter) {
    return observer == null || observer.mayTake(self, letter);
  }

  /**
   * Tells whether the protocol, a retry or a commit round wants a checkpoint before this letter.
   */
  public boolean needsCheckpointBefore(Letter letter) {
    Stamp stamp = letter.stamp();
    if (stamp != null
        && letter.originIn(group) != null
        && protocol.forcesCheckpoint(stamp)
        && letter != forcedFor) {
      forcedBy = letter;
      return true;
    }
    if (letter.isRetry() && letter != retryPrepared) {
      // Should it fail again, nothing that came before it has to be done once more.
      retryNext = letter;
      return true;
    }
    return round != intake.round();
  }

  /** Returns, once, the letter that is about to be tried again. A checkpoint is due before it. */
  public @Nullable Letter takeRetry() {
    Letter letter = retryNext;
    if (letter != null) {
      retryNext = null;
      retryPrepared = letter;
    }
    return letter;
  }

  public void receive(Letter letter, Interval origin, IntervalWork open) {
    noteEvent();
    if (origin.order() > newestSender) {
      newestSender = origin.order();
    }
    Stamp stamp = letter.stamp();
    if (stamp != null) {
      protocol.receive(stamp);
      if (observer != null) {
        observer.received(self, open, letter);
      }
    }
  }

  /** Notes a message from outside, or with null one of Pekko's own. */
  public void receiveUntracked(@Nullable Object input) {
    noteEvent();
    if (input != null) {
      inputs++;
      if (observer != null) {
        observer.receivedFromOutside(self, input);
      }
    }
  }

  /** Receives the member's own spawning. It has no state yet, so a forced checkpoint saves none. */
  public void receiveBirth(Letter birth, Interval origin) {
    IntervalWork open = Objects.requireNonNull(work);
    Stamp stamp = Objects.requireNonNull(birth.stamp());
    if (protocol.forcesCheckpoint(stamp)) {
      protocol.forcedCheckpoint(stamp);
      observeCheckpoint(open, true);
    }
    open.needs(origin);
    receive(birth, origin, open);
  }

  /** Counts the letter with this number towards the heap that waits for the line. */
  public void retain(Letter letter, long index, IntervalWork open) {
    if (retention.samples(index + samplePhase)) {
      if (open.retain(letter, retention)) {
        pacer.request();
      }
    }
  }

  public boolean isCheckpointDue() {
    return work != null
        && (forcedBy != null || pacer.isDue() || work.isDue() || round != intake.round());
  }

  /** Ends the interval with a checkpoint. */
  public void checkpoint(SavedState saved, Position position) {
    IntervalWork ending = Objects.requireNonNull(work);
    IntervalWork.Ending why;
    if (forcedBy != null) {
      why = IntervalWork.Ending.FORCED;
      protocol.forcedCheckpoint(Objects.requireNonNull(forcedBy.stamp()));
    } else if (eventful) {
      why = IntervalWork.Ending.BASIC;
      protocol.checkpoint();
    } else {
      why = IntervalWork.Ending.QUIET;
    }
    if (why != IntervalWork.Ending.QUIET) {
      observeCheckpoint(ending, forcedBy != null);
    }
    Position from = last.position();
    // The checkpoint takes the protocol over, and the next interval works on a copy.
    protocol = why == IntervalWork.Ending.QUIET ? last.protocol() : protocol;
    last = new Checkpoint(saved, position, protocol);
    pacer.checkpointed(forcedBy != null, position.index());
    forcedFor = forcedBy;
    forcedBy = null;
    ending.close(from, newestSender, inputs, last, why);
    reset();
  }

  private void observeCheckpoint(IntervalWork open, boolean forced) {
    if (observer != null) {
      observer.checkpointed(self, open, forced, protocol.clock());
    }
  }

  /** Ends the interval, if there is one, as lost. */
  public void fail(Throwable cause, @Nullable Letter handling, Culprit culprit) {
    boolean refused = refusal != null;
    IntervalWork lost = work;
    reset();
    intake.failed(new Failure(self, endpoint, lost, handling, culprit, cause, refused));
  }

  /** Notes that the member cannot go on, and reports it. The first reason stands. */
  public CheckpointException refuse(String what, Throwable cause) {
    return refusal != null ? refusal : refuse(group.refusal(self, what, cause));
  }

  public CheckpointException refuse(CheckpointException reported) {
    refusal = reported;
    return reported;
  }

  public @Nullable CheckpointException refusal() {
    return refusal;
  }

  /** Notes that the next checkpoint will differ from the last. */
  public void noteEvent() {
    if (!eventful) {
      eventful = true;
    }
  }

  private void reset() {
    work = null;
    eventful = false;
    inputs = 0;
    newestSender = 0;
  }
}
