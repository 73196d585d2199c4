package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.store.LineStore;
import java.time.Duration;
import java.util.List;

/** Keeps what the keeper last said of its progress, and has each rollback checked. */
final class SimReports implements Reports {
  private final World world;
  private final Journal journal;
  private Progress progress = new Progress(NEVER, 0, List.of(), 0, 0, 0);

  SimReports(World world, Journal journal) {
    this.world = world;
    this.journal = journal;
  }

  Progress progress() {
    return progress;
  }

  @Override
  public void progress(Progress latest) {
    progress = latest;
  }

  @Override
  public void rolledBack(Failure first, int members) {
    journal.checkRollback();
  }

  @Override
  public void rolledBack(String what) {
    throw new AssertionError("a rollback with no failure: " + what);
  }

  @Override
  public CheckpointException commitFailed(Exception cause) {
    return new CheckpointException("simulated");
  }

  @Override
  public CheckpointException failed(String what, Throwable cause) {
    // Not its text, which may hold a random id.
    world.trace("the keeper reports a failure");
    return new CheckpointException("simulated");
  }

  @Override
  public void loaded(long line, int members, long messages, Duration time) {
    world.trace("loaded line %d, with %d members and %d messages", line, members, messages);
  }

  @Override
  public void writingSince(long start) {
    world.trace(
        start == NEVER ? "the keeper hears of the write's end" : "the keeper takes a draft");
  }

  @Override
  public void committed(LineStore.Receipt receipt, Duration time) {}

  @Override
  public void stalled(boolean now, String why) {}

  @Override
  public void delayed(String what) {}

  @Override
  public void warn(String what) {}

  @Override
  public void stopped(MemberRecord member, boolean byRefusal) {}

  @Override
  public void stoppedNoMore(MemberRecord member) {}

  @Override
  public void countSetAside(int messages) {}
}
