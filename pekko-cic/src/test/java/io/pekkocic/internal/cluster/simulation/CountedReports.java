package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.operations.Progress;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.store.LineStore;
import java.time.Duration;

/** Counts what a keeper reports, to show which paths the runs have taken. */
record CountedReports(World world) implements Reports {

  @Override
  public void committed(LineStore.Receipt receipt, Duration time) {
    world.count("shares committed");
  }

  @Override
  public CheckpointException commitFailed(Exception cause) {
    world.count("writes failed");
    return world.anyFailure;
  }

  @Override
  public CheckpointException storeFailed(String what, Throwable cause) {
    return world.anyFailure;
  }

  @Override
  public CheckpointException failed(String what, Throwable cause) {
    world.count("messages set aside");
    return world.anyFailure;
  }

  @Override
  public void rolledBack(Failure first, int members) {
    world.count("rollbacks for a member");
  }

  @Override
  public void rolledBack(String what) {
    world.count(
        what.contains("lost its place") ? "nodes dismissed alive" : "rollbacks for another node");
  }

  @Override
  public void progress(Progress progress) {}

  @Override
  public void loaded(long line, int members, long messages, Duration time) {}

  @Override
  public void writingSince(long start) {}

  @Override
  public void reached(long line) {}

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
