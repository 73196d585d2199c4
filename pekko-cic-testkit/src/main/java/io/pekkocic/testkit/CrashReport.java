package io.pekkocic.testkit;

import io.pekkocic.testkit.internal.sweep.Sweep;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** What {@link CheckpointTestKit#assertSurvivesCrashes} has covered, and what it has not. */
public final class CrashReport {
  private final Sweep.Coverage coverage;

  CrashReport(Sweep.Coverage coverage) {
    this.coverage = coverage;
  }

  /** Returns how many messages members handled in the run without a crash. */
  public int messages() {
    return coverage.messages();
  }

  /**
   * Returns, by a message's number, why a crash after it could change a correct program's outcome.
   */
  public Map<Integer, String> skipped() {
    return Collections.unmodifiableMap(coverage.skipped());
  }

  /** Returns the fields that were not compared, because they differ from run to run anyway. */
  public List<String> ignored() {
    return coverage.ignored();
  }

  /**
   * Returns what crashes lost with no effect on this scenario: caches, or state that it never
   * reads.
   */
  public List<String> unsaved() {
    return coverage.unsaved();
  }

  @Override
  public String toString() {
    return "%d messages; skipped: %s; ignored: %s; unsaved: %s"
        .formatted(messages(), skipped(), ignored(), unsaved());
  }
}
