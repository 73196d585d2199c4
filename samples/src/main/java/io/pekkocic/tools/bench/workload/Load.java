package io.pekkocic.tools.bench.workload;

/**
 * A workload at one size: what all variants in a comparison have in common.
 *
 * @param workMicros busy time for each message
 */
public record Load(Workload workload, int actors, long workMicros) {
  private static final long MAX_WORK_MICROS = 1_000_000;

  /** Refuses a load that cannot run. */
  public Load {
    workload.checkActors(actors);
    checkWork(workMicros);
  }

  /** Refuses a busy time that is out of range. */
  public static void checkWork(long workMicros) {
    if (workMicros < 0 || workMicros > MAX_WORK_MICROS) {
      throw new IllegalArgumentException(
          "--work-micros must be from 0 to " + MAX_WORK_MICROS + ", not " + workMicros + ".");
    }
  }

  /** Keeps the thread busy for so long, as a handler's work would. */
  public static void spin(long nanos) {
    if (nanos > 0) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < nanos) {
        Thread.onSpinWait();
      }
    }
  }
}
