package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.keeper.Keeper;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs the keeper as its thread does, but one event or one turn at a time. */
final class SimKeeperThread implements EventQueue {
  private final World world;
  private final SimProcess process;
  private final Queue<Runnable> events = new ArrayDeque<>();
  private Supplier<Keeper.Rest> turn;
  private Keeper.@Nullable Rest rest;
  private long rests;
  private boolean unparked;
  private boolean running;

  SimKeeperThread(World world, SimProcess process) {
    this.world = world;
    this.process = process;
  }

  void start(Supplier<Keeper.Rest> turn) {
    this.turn = turn;
    nextEvent();
  }

  /** Tells whether the keeper is in the middle of an event or a turn. */
  boolean isRunning() {
    return running;
  }

  @Override
  public void post(Runnable event) {
    events.add(event);
    if (rest != null && rest.alert()) {
      resume();
    }
  }

  @Override
  public void postUrgent(Runnable event) {
    events.add(event);
    if (rest != null) {
      resume();
    } else {
      unparked = true;
    }
  }

  private void resume() {
    rest = null;
    process.after(world.delay(), this::nextEvent);
  }

  private void nextEvent() {
    Runnable event = events.poll();
    if (event == null) {
      // More events may come before the turn, which then does not know of them.
      process.after(world.delay(), this::takeTurn);
      return;
    }
    running = true;
    event.run();
    running = false;
    process.after(world.delay() / 4, this::nextEvent);
  }

  private void takeTurn() {
    running = true;
    Keeper.Rest next = turn.get();
    running = false;
    if (unparked || !events.isEmpty()) {
      unparked = false;
      resume();
      return;
    }
    rest = next;
    long thisRest = ++rests;
    if (next.nanos() < NEVER / 2) {
      process.after(
          Math.max(0, next.nanos()),
          () -> {
            if (rest != null && rests == thisRest) {
              rest = null;
              nextEvent();
            }
          });
    }
  }
}
