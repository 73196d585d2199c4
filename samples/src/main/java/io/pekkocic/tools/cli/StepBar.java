package io.pekkocic.tools.cli;

import io.pekkocic.internal.operations.Progress;
import io.pekkocic.tools.report.ProgressBar;

/** A progress bar that starts again with each pass over a line. */
final class StepBar implements Progress, AutoCloseable {
  private static final int PARTS = 1_000;

  private final ProgressBar bar;

  StepBar(Output output) {
    bar = output.progress("", PARTS);
  }

  @Override
  public void reached(String step, double share) {
    bar.update(step, (long) (share * PARTS));
  }

  @Override
  public void close() {
    bar.close();
  }
}
