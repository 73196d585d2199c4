package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Pruner;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An interval's checkpoint, held replies and spawns. They take effect when the line includes it.
 * The member fills it in, and hands it to the keeper with the checkpoint or the failure that ends
 * it.
 */
public final class IntervalWork {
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
  record Awaited(Endpoint endpoint, @Nullable Object message, @Nullable Letter letter) {}

  final MemberRecord ledger;
  final Endpoint endpoint;
  private final Interval interval;
  private final long round;
  final long openedAt;
  final long dueAt;
  private volatile boolean due;
  private @Nullable Pruner pruner;

  List<Awaited> awaited = List.of();
  List<Endpoint> spawned = List.of();
  List<Endpoint> dismissed = List.of();
  List<Runnable> held = List.of();
  @Nullable Checkpoint checkpoint;
  Ending ending = Ending.QUIET;
  long handled;
  long inputs;
  boolean stops;

  // The keeper's own view.
  boolean closed;
  boolean ready;
  boolean failed;

  IntervalWork(
      MemberRecord ledger, Endpoint endpoint, Interval interval, long round, long now, long dueAt) {
    this.ledger = ledger;
    this.endpoint = endpoint;
    this.interval = interval;
    this.round = round;
    this.openedAt = now;
    this.dueAt = dueAt;
  }

  public Interval interval() {
    return interval;
  }

  public Pruner pruner() {
    if (pruner == null) {
      pruner = new Pruner(interval);
    }
    return pruner;
  }

  /** Returns the commit round in which the interval began. It must end before the next one's. */
  public long round() {
    return round;
  }

  public long dueAt() {
    return dueAt;
  }

  /** Tells whether the member's time for a basic checkpoint has come. */
  public boolean isDue() {
    return due;
  }

  void markDue() {
    due = true;
    endpoint.nudge();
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
    child.dismissIn(interval);
    dismissed = with(dismissed, child);
    awaited = with(awaited, new Awaited(child, null, null));
  }

  /** Holds an action until this work is stored, and asks for that commit. */
  public void hold(Runnable action) {
    if (held.isEmpty()) {
      ledger.group().commitSoon(round);
    }
    held = with(held, action);
  }

  /** Hands this work to the keeper, ended by a checkpoint that may be the actor's last. */
  public void close(Checkpoint taken, Ending why, boolean last, long messages, long outsideInputs) {
    checkpoint = taken;
    ending = why;
    stops = last;
    handled = messages;
    inputs = outsideInputs;
    ledger.group().closed(this);
  }

  long retained() {
    return handled + held.size();
  }

  // Most intervals leave these lists empty, and so allocate none.
  private static <E> List<E> with(List<E> list, E element) {
    List<E> growing = list.isEmpty() ? new ArrayList<>() : list;
    growing.add(element);
    return growing;
  }
}
