package io.pekkocic.tools.bank;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupStatus;
import java.time.Duration;

/**
 * Reads a running bank's status, once in each poll. Patience is counted in polls and not in time,
 * so that suspending the process does not use it up.
 */
final class Watch {
  private static final long PATIENCE = Duration.ofSeconds(10).dividedBy(BankSystem.POLL);
  private static final long NOT_YET = -1;

  private long transfers;
  private long commitsAtFirstWork = NOT_YET;
  private long firstWorkAt;
  private long idlePolls;
  private long failingPolls;

  Progress progress(long transfersNow, long resumedAt, GroupStatus status) {
    boolean idle = transfersNow == transfers && status.storedLineAge().isZero();
    idlePolls = idle ? idlePolls + 1 : 0;
    transfers = transfersNow;
    if (commitsAtFirstWork == NOT_YET) {
      if (transfers > resumedAt) {
        commitsAtFirstWork = status.commits();
        firstWorkAt = System.nanoTime();
      }
      return new Progress(transfers, false);
    }
    long sinceFirstWork = System.nanoTime() - firstWorkAt;
    return new Progress(
        transfers,
        status.commits() > commitsAtFirstWork && status.storedLineAge().toNanos() < sinceFirstWork);
  }

  /**
   * Tells whether the accounts have long been idle. Before the end, only a lost transfer does that.
   */
  boolean hasRunDry() {
    return idlePolls > PATIENCE;
  }

  /** A service would wait for its store to come back. A command gives up, and says why. */
  void requireWorkingStore(GroupStatus status) {
    boolean failing = !status.isHealthy() && status.lastFailure().isPresent();
    failingPolls = failing ? failingPolls + 1 : 0;
    boolean neverWorked = status.storedLine().isEmpty();
    if (failingPolls > (neverWorked ? 0 : PATIENCE)) {
      throw new CheckpointException(status.lastFailure().orElseThrow());
    }
  }
}
