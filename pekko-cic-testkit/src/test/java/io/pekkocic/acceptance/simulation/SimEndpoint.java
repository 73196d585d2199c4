package io.pekkocic.acceptance.simulation;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import org.jspecify.annotations.Nullable;

/** An actor's mailbox and its turns on a dispatcher: it takes a step only if it has been woken. */
abstract class SimEndpoint extends Endpoint {
  final Life life;
  final World world;
  final SimProcess process;
  private boolean scheduled;
  private boolean gotMailWhileStarting;

  // The rest of what it is in the middle of, which nothing interrupts.
  private @Nullable Runnable continuation;
  private long busyUntil;

  SimEndpoint(World world, SimProcess process, Life life, Letter first) {
    super(first);
    this.world = world;
    this.process = process;
    this.life = life;
  }

  abstract boolean hasSomethingToBegin();

  abstract void begin();

  final void enqueue(Letter letter) {
    deliver(letter);
    schedule();
  }

  /** Lets others run, and then goes on with {@code rest}. */
  final void continueAfter(long nanos, Runnable rest) {
    continuation = rest;
    busyUntil = world.now() + nanos;
  }

  final void schedule() {
    if (!scheduled && (continuation != null || hasSomethingToBegin())) {
      scheduled = true;
      process.after(
          Math.max(0, busyUntil - world.now()) + world.delay(),
          () -> {
            step();
            scheduled = false;
            schedule();
          });
    }
  }

  /** Takes one step, and returns false if there is none to take now. */
  final boolean step() {
    Runnable rest = continuation;
    if (!scheduled || world.now() < busyUntil || (rest == null && !hasSomethingToBegin())) {
      return false;
    }
    continuation = null;
    if (rest != null) {
      rest.run();
    } else {
      begin();
    }
    return true;
  }

  final boolean isStartingWithMail() {
    return gotMailWhileStarting && isStarting();
  }

  @Override
  public final void wake() {
    schedule();
    process.mayPreemptKeeper(this);
  }

  @Override
  public final String address() {
    return life.toString();
  }

  @Override
  protected final void mailCameWhileStarting() {
    gotMailWhileStarting = true;
  }

  @Override
  protected final void awaitLeaving() {}

  @Override
  protected final void roleChanged(boolean wasOutsider) {}

  @Override
  protected final void retire(MemberRecord member) {}

  @Override
  public final void unregister() {}
}
