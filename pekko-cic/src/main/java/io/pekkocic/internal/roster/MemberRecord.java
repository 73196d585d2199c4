package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Inbox;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the group knows of one member, whether or not an actor has its id at present. Only the
 * keeper may use what is not volatile.
 */
public final class MemberRecord {
  private static final int MANY_LETTERS_WHILE_AWAY = 100_000;

  private final GroupServices group;
  private final String id;
  private volatile int process;
  private int life;

  private volatile @Nullable Endpoint endpoint;
  private volatile @Nullable MemberRecord parent;
  private volatile boolean dropped;
  private volatile boolean expected;

  private volatile boolean strict;
  private volatile @Nullable Promise promised;

  private volatile boolean restarting;

  private long lettersWhileAway;

  private volatile Checkpoint latest;
  private volatile Checkpoint inLine;
  private volatile Inbox inbox;
  private @Nullable InTransit inTransit;
  private @Nullable Interval lastInterval;
  private @Nullable Interval bornIn;
  private @Nullable Set<MemberRecord> offspring;
  private @Nullable MemberRecord predecessor;

  private @Nullable Endpoint admitted;

  private volatile @Nullable Endpoint former;

  private volatile boolean addressedById;
  private volatile long replayableUpTo = Long.MAX_VALUE;
  private volatile @Nullable StashBlame stashBlame;

  private boolean countedAsStopped;
  private boolean inStore;
  private byte pending;

  /** What stands for an actor that is about to be spawned. */
  public interface Promise {}

  /** The lists of the next write that a member can be on. */
  public enum Pending {
    STATE,
    MAIL,
    /** Its queue is to be looked through for letters in transit. */
    WATCH
  }

  public MemberRecord(GroupServices group, String id, int process) {
    this.group = group;
    this.id = id;
    beginAs(process);
  }

  /** Forgets the member's past, and makes it a process that has only its initial checkpoint. */
  public void beginAs(int process) {
    this.process = process;
    life++;
    inTransit = null;
    lastInterval = null;
    Letter start = Letter.marker();
    inbox = new Inbox(start);
    inLine =
        new Checkpoint(
            SavedState.UNBORN, new Position(start, 0), group.settings().protocol().create(process));
    latest = inLine;
  }

  public GroupServices group() {
    return group;
  }

  /** Returns the newest checkpoint that has not been undone. */
  public Checkpoint latest() {
    return latest;
  }

  public String id() {
    return id;
  }

  /** Returns the id of a child that takes its id from its name. */
  public String idOfChild(String name) {
    return id + "/" + name;
  }

  /** Returns the member's number in the protocol, for this run. */
  public int process() {
    return process;
  }

  /** Returns what tells this process from the member's earlier ones on this node. */
  public int life() {
    return life;
  }

  /** Returns the actor that has this id, or had it last. */
  public @Nullable Endpoint endpoint() {
    return endpoint;
  }

  public boolean hasActor() {
    Endpoint current = endpoint;
    return current != null && !current.isStopped();
  }

  public @Nullable Endpoint lastAdmitted() {
    return admitted;
  }

  /** Continues the member's queue in a new actor's, whose letters start at {@code first}. */
  public void admit(Endpoint actor, Letter first) {
    synchronized (this) {
      Inbox earlier = inbox;
      earlier.continueIn(actor, first);
      inbox = actor;
      earlier.forwardTo(this::inbox);
      actor.setWatched(true);
    }
    if (admitted != null && admitted != actor && !group.spansCluster()) {
      former = admitted;
      admitted.retire(this);
    }
    admitted = actor;
  }

  /** In a cluster, lets go of an actor. */
  public void release(@Nullable Endpoint actor) {
    if (admitted == actor) {
      admitted = null;
    }
  }

  /** Tells whether a reference leads here that no actor of the member's stands behind. */
  public boolean isAddressedById() {
    return addressedById;
  }

  public void markAddressedById() {
    addressedById = true;
  }

  /** Tells whether the member may be handed the recovered letter with this number yet. */
  public boolean mayReplay(long index) {
    return index <= replayableUpTo;
  }

  public void replayUpTo(long index) {
    replayableUpTo = index;
  }

  /** Returns the stashed message that fails when this letter is handled, if one is known to. */
  public @Nullable StashBlame stashBlameFor(Letter letter) {
    StashBlame blame = stashBlame;
    return blame != null && blame.trigger() == letter ? blame : null;
  }

  public void blameStash(@Nullable StashBlame blame) {
    stashBlame = blame;
  }

  /** Tells whether letters lie beyond the newest checkpoint. */
  public boolean hasMail() {
    Letter letter = inbox.after(latest.position().last());
    while (letter != null && letter.isVoidIn(group)) {
      letter = inbox.after(letter);
    }
    return letter != null;
  }

  /** Tells whether values that would not come back the same are refused, and not just reported. */
  public boolean isStrict() {
    return strict;
  }

  public void setStrict(boolean strict) {
    this.strict = strict;
  }

  /** Returns the actor that is about to be spawned for this member, if its path is known. */
  public @Nullable Promise promised() {
    return promised;
  }

  public void promise(Promise actor) {
    promised = actor;
  }

  /** Returns the incarnation that every later line will have, or 0 if that is not known yet. */
  public long settledIncarnation() {
    SavedState saved = inLine.saved();
    return saved.life() == SavedState.Life.RUNNING && saved.context() != null
        ? saved.context().incarnation()
        : 0;
  }

  /** Returns the work in which a member stopped this one or an ancestor of it, if one did. */
  public @Nullable Interval dismissal() {
    for (MemberRecord next = this; next != null; next = next.parent) {
      Endpoint actor = next.endpoint;
      Interval interval = actor == null ? null : actor.dismissal();
      if (interval != null) {
        return interval;
      }
    }
    return null;
  }

  /** Queues a letter that did not come through an actor's mailbox. */
  public void deliver(Letter letter) {
    inbox.append(letter);
    noteMail();
    Endpoint actor = endpoint;
    if (actor != null) {
      actor.wake();
    }
  }

  /** Tells whether an actor has this id, or will once an ancestor's stop or restart is settled. */
  public boolean hasOrAwaitsActor() {
    // Read in the order in which these follow one another.
    for (MemberRecord child = this, above = parent;
        above != null;
        child = above, above = above.parent) {
      Endpoint actor = child.endpoint;
      if ((actor != null && actor.isDismissed()) || (above.isRestarting() && above.hasActor())) {
        return true;
      }
    }
    return (endpoint != null && parent != null && isExpected()) || hasActor();
  }

  public void claim(Endpoint actor) {
    endpoint = actor;
  }

  public @Nullable MemberRecord parent() {
    return parent;
  }

  public void setParent(@Nullable MemberRecord next) {
    leaveParent();
    parent = next;
    if (next != null) {
      if (next.offspring == null) {
        next.offspring = new LinkedHashSet<>();
      }
      next.offspring.add(this);
    }
  }

  /** Takes it out of its parent's offspring, while it still knows whose child it was. */
  public void leaveParent() {
    MemberRecord present = parent;
    if (present != null && present.offspring != null) {
      present.offspring.remove(this);
    }
  }

  public List<MemberRecord> offspring() {
    return offspring == null ? List.of() : List.copyOf(offspring);
  }

  /** Tells whether it has failed or been rolled back, and has not started again. */
  public boolean isRestarting() {
    return restarting;
  }

  public void setRestarting(boolean restarting) {
    this.restarting = restarting;
  }

  /** Tells whether the member has left the group for good. */
  public boolean isDropped() {
    return dropped;
  }

  public void markDropped() {
    dropped = true;
  }

  public boolean existsInLine() {
    return inLine.saved().life() != SavedState.Life.UNBORN || (bornIn != null && bornIn.isInLine());
  }

  /**
   * Tells whether its spawn was undone before it started, so that the keeper is about to drop it.
   */
  public boolean isStillborn() {
    Endpoint actor = endpoint;
    SpawnRecord birth = actor == null ? null : actor.birth();
    return birth != null
        && birth.parent().group() == group
        && birth.isUndone()
        && latest.saved().life() == SavedState.Life.UNBORN;
  }

  /** Tells whether it has stopped for good, as far as its newest checkpoint knows. */
  public boolean hasFinished() {
    return latest.saved().life() == SavedState.Life.FINISHED;
  }

  public boolean hasStoppedItself() {
    return latest.saved().life() == SavedState.Life.STOPPED;
  }

  /** Tells whether an actor is about to take this id, so that references to it should wait. */
  public boolean isExpected() {
    return expected && !dropped;
  }

  /** Notes whether this member, and with it its children, is about to start. */
  public void setExpected(boolean soon) {
    expected = soon;
    for (SavedState.Child child : latest.saved().children()) {
      MemberRecord member = child.memberUnder(this);
      if (member != null && !member.hasActor()) {
        member.setExpected(soon);
      }
    }
  }

  public synchronized void noteArrival() {
    expected = false;
    promised = null;
    lettersWhileAway = 0;
  }

  /**
   * Counts a letter for a stopped actor, and tells whether to keep it for the next one. What a
   * member sends is always kept, since lines go on saying that it was sent.
   */
  public boolean mayQueueWhileAway(boolean fromMember) {
    if (hasActor()) {
      return true;
    }
    if (!fromMember && (hasStoppedItself() || countWhileAway(0) >= MANY_LETTERS_WHILE_AWAY)) {
      return false;
    }
    if (countWhileAway(1) == MANY_LETTERS_WHILE_AWAY) {
      group
          .report()
          .delayed(
              "%d messages wait for %s, which has no actor. Those from members are all kept: start it, or drop it with CheckpointGroup.forget"
                  .formatted(MANY_LETTERS_WHILE_AWAY, this));
    }
    return true;
  }

  private synchronized long countWhileAway(int more) {
    lettersWhileAway += more;
    return lettersWhileAway;
  }

  public void nudge() {
    Endpoint current = endpoint;
    if (current != null) {
      current.nudge();
    }
  }

  /**
   * Makes sure that the keeper hears of a new letter before it hears of its sender's checkpoint.
   */
  public void noteMail() {
    if (!inbox.isWatched()) {
      synchronized (this) {
        if (!inbox.isWatched()) {
          group.intake().mailArrived(this);
          inbox.setWatched(true);
        }
      }
    }
  }

  /** Has senders announce mail again. Returns false if some has come unannounced, or still may. */
  public synchronized boolean stopWatching() {
    if (admitted != null && admitted.ledger() == null) {
      // Until the actor says that it is this member, its senders cannot know whom to announce.
      return false;
    }
    inbox.setWatched(false);
    if (inTransit == null ? !isCaughtUp() : inTransit.hasNews(inbox)) {
      inbox.setWatched(true);
      return false;
    }
    inTransit = null;
    return true;
  }

  /** Returns the last input that the line has not passed, among the first {@code end} letters. */
  public @Nullable Position lastInputUpTo(long end) {
    return inTransit().lastInput(inbox, inLine.position(), end);
  }

  public InTransit inTransit() {
    if (inTransit == null) {
      inTransit = new InTransit(group);
    }
    return inTransit;
  }

  /** Tells whether the line has passed all its letters, and has not had to hold any in transit. */
  public boolean isCaughtUp() {
    return inTransit == null && !inbox.hasAfter(inLine.position().last());
  }

  public Inbox inbox() {
    return inbox;
  }

  public void setLatest(Checkpoint latest) {
    this.latest = latest;
  }

  /** Returns its checkpoint in the line, which may not be stored yet. */
  public Checkpoint inLine() {
    return inLine;
  }

  /** Moves the member's place in the line for good, and lets go of the letters behind it. */
  public void moveLineTo(Checkpoint checkpoint) {
    Checkpoint before = inLine;
    inLine = checkpoint;
    if (before.position().index() < checkpoint.position().index()) {
      before.position().release();
      checkpoint.position().forgetContent();
    }
  }

  public void setInLine(Checkpoint inLine) {
    this.inLine = inLine;
  }

  /** Returns its newest interval, if that is beyond the line. */
  public @Nullable Interval lastInterval() {
    return lastInterval;
  }

  public void setLastInterval(@Nullable Interval interval) {
    lastInterval = interval;
  }

  /** Returns the work in which its parent first spawned it. */
  public @Nullable Interval bornIn() {
    return bornIn;
  }

  public void setBornIn(@Nullable Interval interval) {
    bornIn = interval;
  }

  /** Returns the member that had this id until its parent stopped it, while that can be undone. */
  @Nullable MemberRecord predecessor() {
    return predecessor;
  }

  public void setPredecessor(@Nullable MemberRecord predecessor) {
    this.predecessor = predecessor;
  }

  /** Returns the actor before the last. References to any earlier one lead here through it. */
  public @Nullable Endpoint former() {
    return former;
  }

  /** Lets go of the actors of a member that no stored line has any more. */
  public void unregisterActors() {
    former = null;
    if (admitted != null) {
      admitted.unregister();
    }
  }

  public boolean isCountedAsStopped() {
    return countedAsStopped;
  }

  public void setCountedAsStopped(boolean counted) {
    countedAsStopped = counted;
  }

  public boolean isInStore() {
    return inStore;
  }

  public void markInStore() {
    inStore = true;
  }

  public boolean isPending(Pending list) {
    return (pending & bitOf(list)) != 0;
  }

  /** Puts it on a list or takes it off, and returns whether that was a change. */
  public boolean setPending(Pending list, boolean on) {
    boolean changes = isPending(list) != on;
    if (changes) {
      pending = (byte) (pending ^ bitOf(list));
    }
    return changes;
  }

  private static int bitOf(Pending list) {
    return switch (list) {
      case STATE -> 1;
      case MAIL -> 2;
      case WATCH -> 4;
    };
  }

  @Override
  public String toString() {
    return "member " + LogText.quote(id);
  }
}
