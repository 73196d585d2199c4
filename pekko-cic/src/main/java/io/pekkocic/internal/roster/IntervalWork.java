package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An interval with its checkpoint, held replies and spawns, which take effect when the line
 * includes it. The member fills it in, and hands it to the keeper with the checkpoint or the
 * failure that ends it.
 */
public final class IntervalWork extends Interval {
  /** Why the interval ended. */
  public enum Ending {
    BASIC,
    FORCED,
    /** Nothing was sent or received, so to the protocol there is no new checkpoint. */
    QUIET
  }

  /**
   * A router that the member told something, or an actor that was still starting when the member
   * spawned it or told it something.
   *
   * @param message one of each class that was sent, to be checked if the actor proves a member
   * @param letter the last of those, which a router must have passed on
   */
  public record Awaited(Endpoint endpoint, @Nullable Object message, @Nullable Letter letter) {}

  private final long round;
  private final long openedAt;
  private final long dueAt;
  private final int extraMessages;
  private final boolean groupsPace;
  private final boolean starts;
  private final boolean strict;
  private volatile boolean due;

  private @Nullable MemberRecord owner;
  private @Nullable Endpoint endpoint;
  private List<Awaited> awaited = List.of();
  private List<Endpoint> spawned = List.of();
  private List<Endpoint> dismissed = List.of();
  private List<Runnable> held = List.of();
  private @Nullable Checkpoint checkpoint;
  private Ending ending = Ending.QUIET;
  private long handled;
  private long inputs;
  private long bytes;
  private long heldBytes;
  private boolean stops;

  // The keeper's own view.
  private boolean closed;
  private boolean failed;

  public IntervalWork(
      MemberRecord owner,
      Endpoint endpoint,
      long serial,
      long order,
      long round,
      boolean starts,
      Timing timing) {
    super(owner.group(), owner.id(), serial, order);
    this.owner = owner;
    this.endpoint = endpoint;
    this.round = round;
    this.starts = starts;
    strict = owner.isStrict();
    openedAt = timing.now();
    dueAt = timing.dueAt();
    groupsPace = timing.groupsPace();
    extraMessages = timing.extraMessages();
  }

  /** Returns the member, as long as the line has not passed this work. */
  public MemberRecord owner() {
    return Objects.requireNonNull(owner);
  }

  /** Returns the member's actor, as long as the line has not passed this work. */
  public Endpoint endpoint() {
    return Objects.requireNonNull(endpoint);
  }

  /** Returns the commit round in which the interval began. It must end before the next one's. */
  public long round() {
    return round;
  }

  public long openedAt() {
    return openedAt;
  }

  public long dueAt() {
    return dueAt;
  }

  public boolean hasGroupsPace() {
    return groupsPace;
  }

  public int extraMessages() {
    return extraMessages;
  }

  /** Tells whether the actor starts in it, for the first time or after a rollback. */
  public boolean starts() {
    return starts;
  }

  /** Tells whether what it sends is refused, and not just reported, if it would be altered. */
  public boolean isStrict() {
    return strict;
  }

  /** Tells whether the member's time for a basic checkpoint has come. */
  public boolean isDue() {
    return due;
  }

  public void markDue() {
    due = true;
  }

  /** Notes a letter to an actor that is not known to be a member, nor a plain outsider. */
  public void toldUndecided(Endpoint receiver, Object message, Letter letter) {
    Awaited told = new Awaited(receiver, message, letter);
    Awaited last = awaited.isEmpty() ? null : awaited.get(awaited.size() - 1);
    if (last == null
        || last.endpoint() != receiver
        || last.message() == null
        || last.message().getClass() != message.getClass()) {
      awaited = with(awaited, told);
    } else {
      awaited.set(awaited.size() - 1, told);
    }
  }

  public void spawned(Endpoint child) {
    spawned = with(spawned, child);
    awaited = with(awaited, new Awaited(child, null, null));
  }

  public void dismissed(Endpoint child) {
    child.dismissIn(this);
    dismissed = with(dismissed, child);
    awaited = with(awaited, new Awaited(child, null, null));
  }

  /** Holds an action until this work is stored, and asks for that commit. */
  public void hold(Runnable action) {
    Intake intake = owner().group().intake();
    if (held.isEmpty()) {
      intake.commitSoon(round);
    }
    if (intake.retention().samples(order() * 31 + held.size())) {
      heldBytes += intake.retention().add(action);
    }
    held = with(held, action);
  }

  /** Counts a letter that {@link Retention#samples} has picked. True if the work should end. */
  public boolean retain(Letter sample, Retention retention) {
    long more = retention.add(sample.content());
    bytes += more;
    return more >= Retention.LARGE && retention.isFull();
  }

  /**
   * Hands this work to the keeper, ended by a checkpoint that may be the actor's last.
   *
   * @param from where in its queue the member was when this work began
   * @param newestSender the highest order among the intervals that it has received from
   */
  public void close(
      Position from, long newestSender, long outsideInputs, Checkpoint taken, Ending why) {
    handled(from.last(), taken.position().last(), newestSender);
    handled = taken.position().index() - from.index();
    inputs = outsideInputs;
    checkpoint = taken;
    ending = why;
    stops = taken.saved().life() != SavedState.Life.RUNNING;
    owner().group().intake().closed(this);
  }

  /** Returns a list that the keeper adds to, as it learns where routers have passed letters on. */
  public List<Awaited> awaited() {
    return awaited;
  }

  public List<Endpoint> spawned() {
    return spawned;
  }

  public List<Endpoint> dismissed() {
    return dismissed;
  }

  public List<Runnable> held() {
    return held;
  }

  /** Returns the checkpoint that ended it, if one did and it is still beyond the line. */
  public @Nullable Checkpoint checkpoint() {
    return checkpoint;
  }

  public Ending ending() {
    return ending;
  }

  public long inputs() {
    return inputs;
  }

  public boolean stops() {
    return stops;
  }

  /** Returns how many messages and held replies it keeps alive. */
  public long retained() {
    return handled + held.size();
  }

  /**
   * Returns the estimated bytes that are freed when it settles. Held replies wait for the store.
   */
  public long bytes() {
    return bytes;
  }

  public void addBytes(long more) {
    bytes += more;
  }

  public long heldBytes() {
    return heldBytes;
  }

  public boolean isClosed() {
    return closed;
  }

  public void markClosed() {
    closed = true;
  }

  public boolean hasFailed() {
    return failed;
  }

  public void markFailed() {
    failed = true;
  }

  @Override
  protected void forget() {
    checkpoint = null;
    awaited = List.of();
    dismissed = List.of();
    if (isInLine()) {
      // Each member's last letter would otherwise keep its sender alive, and that one its own.
      owner = null;
      endpoint = null;
      spawned = List.of();
    }
    held = List.of();
  }

  // Most intervals leave these lists empty, and so allocate none.
  private static <E> List<E> with(List<E> list, E element) {
    List<E> growing = list.isEmpty() ? new ArrayList<>() : list;
    growing.add(element);
    return growing;
  }
}
