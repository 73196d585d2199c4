package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

/**
 * Runs the production keeper through one seed's faults, on one thread and in simulated time.
 *
 * <p>{@code SoloKeeper}, all below it, {@code Tracker}, {@code Pacer} and the protocols are the
 * real classes. Actors, threads, the clock and the store are simulated. The fault model:
 *
 * <ul>
 *   <li><b>Threads.</b> Each step of a member, and each event and turn of the keeper, comes after a
 *       random delay. Members also run in the middle of the keeper's steps, wherever it reads the
 *       clock or wakes one. Nobody runs unless woken, so a lost wake-up shows.
 *   <li><b>Handlers</b> act at random, and differently when they run again. They send, hold
 *       replies, ask for checkpoints, spawn and dismiss children, reuse their names, and stop. They
 *       may be slow, get stuck for a while, or throw after any effect. So may a start throw.
 *   <li><b>Messages</b> may be large, always throw, or end the process. An operator retries or
 *       drops those that were set aside.
 *   <li><b>Supervisors</b> restart a failed member, with or without its children, or stop one that
 *       has no parent. Such a member is also stopped from outside, and always spawned again.
 *   <li><b>The store</b> writes a line whole or not at all. A write may be slow, fail, land and be
 *       reported as failed, or land after that report.
 *   <li><b>The process</b> crashes at any step, even while it loads or shuts down. A write under
 *       way may or may not land. The next process starts from the newest line that did.
 *   <li><b>Limits</b> on retained messages and bytes may be so low that members often pause.
 * </ul>
 *
 * <p>Then the faults stop, and the group must finish all its work unasked. Left out are clusters,
 * routers, stashes, timers, refusals, damage to the store, and races within the message queue.
 *
 * <p>{@link Journal}, {@link LineOracle}, {@link AgeOracle} and {@link HistoryOracle} say what must
 * hold.
 */
final class Simulation {
  private static final long TIME_TO_FINISH = 60_000 * MILLISECOND;

  private final World world;
  private final Journal journal;
  private final LineOracle lines;
  private final AgeOracle ages;
  private final SimStore store;
  private SimProcess process;
  private Operator operator;

  Simulation(World world) {
    this.world = world;
    journal = new Journal(world);
    ages = new AgeOracle(world, journal);
    lines = new LineOracle(world, journal, ages);
    store = new SimStore(world, lines, ages);
  }

  /** Throws an {@link AssertionError} at the first broken promise. */
  void run() {
    Plan plan = world.plan;
    world.trace("%s", plan);
    boot();
    repeat(plan.inputs, () -> operator.tell());
    repeat(plan.commits, () -> operator.commit());
    repeat(plan.stops, () -> operator.stopMember());
    repeat(plan.repairs, () -> operator.settleSetAside());
    repeat(plan.shutdowns, () -> operator.shutDown());
    repeat(plan.crashes, this::crash);
    while (world.runNextStep()) {
      world.check(
          world.now() < plan.faultsEndAt + TIME_TO_FINISH,
          "the group is still busy long after the last fault: %s",
          process);
    }
    process.checkAtRest();
    operator.checkAllAnswered();
    lines.checkNothingIsLeft();
    HistoryOracle.check(world, journal, lines);
  }

  private void repeat(int times, Runnable action) {
    for (int i = 0; i < times; i++) {
      world.after(world.below(world.plan.faultsEndAt), action);
    }
  }

  private void boot() {
    process = new SimProcess(world, journal, lines, store, this::crash);
    operator = new Operator(world, journal, process);
  }

  private void crash() {
    world.trace("crash");
    process.kill();
    store.cutOffWriter();
    ages.checkUnstored();
    HistoryOracle.check(world, journal, lines);
    journal.loseUnstored();
    boot();
  }
}
