package io.pekkocic.tools.report;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * Shows how far long work has come. On a terminal it is one line that is redrawn and then erased;
 * in a log it is a line every few seconds. Quick work shows nothing. Any thread may report.
 */
public final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 24;
  private static final Duration REDRAW = Duration.ofMillis(200);
  private static final Duration LOG = Duration.ofSeconds(10);
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter out;
  private final boolean terminal;
  private final long total;
  private final LongSupplier nanoTime;
  private String label;
  private long done;
  private long shownAt;
  private boolean onScreen;

  /** Starts a bar. With a {@code total} of 0, the end is unknown and a count is shown. */
  public ProgressBar(PrintWriter out, boolean terminal, String label, long total) {
    this(out, terminal, label, total, System::nanoTime);
  }

  ProgressBar(PrintWriter out, boolean terminal, String label, long total, LongSupplier nanoTime) {
    this.out = out;
    this.terminal = terminal;
    this.label = label;
    this.total = total;
    this.nanoTime = nanoTime;
    this.shownAt = nanoTime.getAsLong();
  }

  /** Says what is being done now. */
  public synchronized void label(String label) {
    this.label = label;
    update(done);
  }

  /** Sets both what is being done and how much of it is. */
  public synchronized void update(String label, long done) {
    this.label = label;
    update(done);
  }

  /** Counts one more step as done. */
  public synchronized void step() {
    update(done + 1);
  }

  /** Sets how much is done. */
  public synchronized void update(long done) {
    this.done = done;
    long now = nanoTime.getAsLong();
    if (now - shownAt < (terminal ? REDRAW : LOG).toNanos()) {
      return;
    }
    shownAt = now;
    out.print(terminal ? ERASE_LINE + line() : line() + System.lineSeparator());
    out.flush();
    onScreen = terminal;
  }

  private String line() {
    if (total <= 0) {
      return String.format(Locale.ROOT, "%s %,d", label, done);
    }
    double share = Math.max(0, Math.min(1, (double) done / total));
    int filled = (int) (share * WIDTH);
    String bar = "█".repeat(filled) + "░".repeat(WIDTH - filled);
    return String.format(Locale.ROOT, "%s %3d%% %s", bar, (int) (share * 100), label);
  }

  /** Erases the bar. */
  @Override
  public synchronized void close() {
    if (onScreen) {
      out.print(ERASE_LINE);
      out.flush();
      onScreen = false;
    }
  }
}
