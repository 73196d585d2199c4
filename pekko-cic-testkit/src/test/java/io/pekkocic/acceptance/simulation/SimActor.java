package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.mailbox.Options;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.roster.SpawnRecord;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A member without Pekko. It drives the real {@link Tracker} as {@code InboxCursor}, {@code
 * MemberInterceptor} and {@code Lifecycle} do, and must change when they do.
 */
final class SimActor extends SimEndpoint {
  private static final Options GROUPS_PACE = new Options("simulated", null, null, null);

  private enum Phase {
    STARTING,
    /** For the keeper's order, or for what a restore needs. */
    WAITING,
    RUNNING,
    /** It has stopped, and stays until no rollback can undo that. */
    FINISHING,
    TERMINATED
  }

  private final @Nullable SimActor parent;
  private final SimChildren children;
  private final Pacer pacer;
  private Tracker tracker;
  private Phase phase = Phase.STARTING;

  private Position position;
  private @Nullable Letter handling;
  private boolean blocked;

  private @Nullable Work state;
  private @Nullable Work work;
  private @Nullable Checkpoint restoring;
  private boolean childrenRestored;
  // How long it last waited for its children, or -1 while it does.
  private long patience;
  private boolean failed;
  private boolean fatal;
  private boolean stopping;
  private boolean awaitsChildren;

  SimActor(World world, SimProcess process, Life life, @Nullable SimActor parent) {
    this(world, process, life, parent, Letter.marker());
  }

  private SimActor(
      World world, SimProcess process, Life life, @Nullable SimActor parent, Letter first) {
    super(world, process, life, first);
    this.parent = parent;
    children = new SimChildren(world, process, this);
    pacer = new Pacer(process.settings(), GROUPS_PACE, process);
    position = new Position(first, 0);
    world.trace("spawn an actor for %s", life);
  }

  Tracker tracker() {
    return tracker;
  }

  Pacer pacer() {
    return pacer;
  }

  SimChildren children() {
    return children;
  }

  boolean isRunning() {
    return phase == Phase.RUNNING;
  }

  boolean isStopping() {
    return stopping;
  }

  @Override
  protected boolean isTerminated() {
    return phase == Phase.TERMINATED;
  }

  /** Stops the actor after its present message, as Pekko does. */
  void stop() {
    stopping = true;
    schedule();
  }

  @Override
  boolean hasSomethingToBegin() {
    if (phase == Phase.STARTING || phase == Phase.TERMINATED) {
      return phase == Phase.STARTING;
    }
    if (stopping) {
      return !awaitsChildren || children.haveAllTerminated();
    }
    return isNudged() || (isRunning() && !blocked && hasAfter(position.last()));
  }

  @Override
  void begin() {
    if (phase == Phase.STARTING) {
      join();
    } else if (stopping) {
      terminate();
    } else {
      process.intake().relayNudges();
      if (isNudged()) {
        clearNudge();
        blocked = false;
        doChores();
      } else {
        nextLetter();
      }
    }
  }

  private void join() {
    phase = Phase.WAITING;
    SpawnRecord birth = birth();
    if (birth != null && birth.isUndone()) {
      becomeOutsider();
      return;
    }
    MemberRecord self = process.claim(life, this);
    world.trace("%s claims its id", life);
    tracker = new Tracker(self, this, pacer, null);
    continueAfter(0, () -> process.intake().join(self, this, position.last()));
  }

  private void nextLetter() {
    Letter letter = after(position.last());
    if (letter == null) {
      return;
    }
    if (letter.isVoidIn(process)) {
      world.markIf(!letter.isSpent(), Mark.UNDONE_LETTER_SKIPPED);
      movePast(letter);
    } else if (work == null) {
      continueAfter(0, this::openForLetter);
    } else if (tracker.needsCheckpointBefore(letter)) {
      continueAfter(0, this::doChores);
    } else if (letter.content() instanceof StoredMessage
        && !ledger().mayReplay(position.index() + 1)) {
      process.intake().wantsToReplay(ledger(), letter, position.index());
      blocked = true;
    } else {
      take(letter);
    }
  }

  private void openForLetter() {
    boolean mustPause = process.retainsTooMany();
    blocked = !open(false);
    if (blocked) {
      world.markIf(mustPause, Mark.PAUSED_BY_COUNT);
      world.markIf(process.intake().retention().isFull(), Mark.PAUSED_BY_BYTES);
    } else {
      world.check(!mustPause, "%s goes on, though too many messages are retained", life);
      continueAfter(0, this::nextLetter);
    }
  }

  private boolean open(boolean starting) {
    if (tracker.open(starting)) {
      work = process.journal.begin(life, tracker.work(), state);
    }
    return work != null;
  }

  private void take(Letter letter) {
    Message message = process.journal.messageIn(letter.content());
    process.journal.receive(work, message);
    world.markIf(letter.content() instanceof StoredMessage, Mark.RECOVERED_MESSAGE_HANDLED);
    Interval origin = letter.originIn(process);
    if (origin != null) {
      tracker.receive(letter, origin, work.interval);
    } else {
      tracker.receiveUntracked(message);
    }
    movePast(letter);
    tracker.retain(letter, position.index(), work.interval);
    handling = letter;
    new Handler(world, process, this, work, message).run();
  }

  private void movePast(Letter letter) {
    position = new Position(letter, position.index() + 1);
  }

  void handlerReturned(boolean stopped) {
    boolean starting = handling == null;
    handling = null;
    if (stopped) {
      phase = Phase.FINISHING;
      work.stops = true;
      checkpoint(parent == null ? SavedState.Life.STOPPED : SavedState.Life.FINISHED);
    } else if (starting || pacer.handledUpTo(position.index())) {
      checkpoint(SavedState.Life.RUNNING);
    }
  }

  void handlerThrew() {
    process.journal.fail(work);
    tracker.fail(new IllegalStateException("simulated"), handling, Culprit.LETTER);
    work = null;
    handling = null;
    phase = Phase.WAITING;
    failed = true;
    if (parent == null && world.chance(0.2)) {
      fatal = true;
      stop();
    } else if (world.chance(0.5)) {
      children.stopAll();
    }
  }

  private void doChores() {
    KeeperRequest order = takeOrder();
    if (order != null) {
      obey(order);
    }
    if (stopping && order instanceof KeeperRequest.Finish) {
      return;
    }
    if (restoring != null) {
      restore();
    } else if (work != null && (tracker.takeRetry() != null || tracker.isCheckpointDue())) {
      checkpoint(SavedState.Life.RUNNING);
    }
  }

  private void obey(KeeperRequest order) {
    world.trace("%s is told to %s", life, order.getClass().getSimpleName());
    world.check(
        work == null && !(order instanceof KeeperRequest.Refuse),
        "%s got %s in %s",
        life,
        order,
        work);
    restoring = null;
    if (order instanceof KeeperRequest.Finish) {
      stop();
      return;
    }
    phase = Phase.WAITING;
    if (order instanceof KeeperRequest.Restore to) {
      restoring = to.checkpoint();
      childrenRestored = false;
      position = restoring.position();
      SavedValue saved = restoring.saved().state();
      state = saved == null ? null : process.journal.stateIn(saved.bytes());
      if (to.afterFailure()) {
        pacer.beCautious(position.index());
      }
    }
  }

  private void restore() {
    childrenRestored = childrenRestored || children.restore(restoring.saved().children());
    if (childrenRestored) {
      continueAfter(0, this::start);
    } else if (patience >= 0) {
      long wait = Math.min(2 * patience + MILLISECOND, 200 * MILLISECOND);
      patience = -1;
      process.after(
          wait,
          () -> {
            patience = wait;
            nudge();
          });
    }
  }

  private void start() {
    if (!open(true)) {
      return;
    }
    tracker.continueFrom(restoring);
    SpawnRecord birth = birth();
    if (birth != null
        && birth.letter() != null
        && restoring.saved().life() == SavedState.Life.UNBORN) {
      process.journal.receive(work, (Message) birth.letter().content());
      tracker.receiveBirth(birth.letter(), birth.interval());
    }
    restoring = null;
    patience = Math.min(patience, 0);
    failed = false;
    phase = Phase.RUNNING;
    new Handler(world, process, this, work, null).run();
  }

  private void checkpoint(SavedState.Life as) {
    SavedState saved = tracker.lastSaved();
    if (tracker.isEventful() || saved.life() != as) {
      SavedValue value = new SavedValue.Loaded(Journal.encode(work.number));
      saved = new SavedState(as, value, List.of(), children.save(), null);
      work.state = work;
      state = work;
    }
    work.ended = true;
    tracker.checkpoint(saved, position);
    world.trace("checkpoint %s: %s, %s", work, work.interval.ending(), as);
    world.markIf(work.interval.ending() == IntervalWork.Ending.FORCED, Mark.FORCED_CHECKPOINT);
    work = null;
  }

  /** Waits for the children to stop, and leaves. */
  private void terminate() {
    children.stopAll();
    boolean waited = awaitsChildren;
    awaitsChildren = !children.haveAllTerminated();
    if (work != null && (waited || awaitsChildren)) {
      // One of them may be stuck.
      work.stuckUntil = awaitsChildren ? NEVER : world.now();
    }
    if (awaitsChildren) {
      return;
    }
    if (work != null) {
      checkpoint(SavedState.Life.RUNNING);
    }
    world.trace("the actor of %s terminates", life);
    phase = Phase.TERMINATED;
    if (!isOutsider()) {
      if (!failed && parent == null) {
        forEachAfter(position, (letter, index) -> giveUpIfInput(letter));
      }
      process.intake().leave(ledger(), this, fatal);
    }
    process.terminated(this);
    if (parent != null) {
      parent.children.terminated(this);
      parent.schedule();
    } else {
      long away = world.chance(0.5) ? world.delay() : world.below(world.plan.longestStall);
      process.after(away, () -> process.spawnTopLevel(life));
    }
  }

  private void giveUpIfInput(Letter letter) {
    if (!letter.isVoidIn(process) && letter.originIn(process) == null) {
      process.journal.messageIn(letter.content()).waived = true;
      process.giveUp(letter, ledger());
    }
  }

  @Override
  public String toString() {
    return life + " " + (stopping ? "stopping" : phase);
  }
}
