package io.pekkocic.internal.member;

import io.pekkocic.internal.keeper.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.Pace;
import java.util.concurrent.TimeUnit;

/** Says when a member's next basic checkpoint is due. */
final class Pacer {
  // Enough for a small state's checkpoint to cost little, and few enough to be collected young.
  private static final long AUTO_MESSAGES = 2_000;
  private static final long AUTO_SPACING = TimeUnit.MILLISECONDS.toNanos(20);
  private static final long CHEAP_BYTES = 1_024;
  private static final long NOT_RUNNING = -1;

  private final long interval;
  private final long configured;
  private final long most;
  private final boolean forcedRestarts;
  private boolean cheap;
  private long usual;
  private long cautious = Long.MAX_VALUE;
  private long left;
  private long overtime;
  private long dueAt = NOT_RUNNING;

  Pacer(GroupSettings settings, Options options) {
    Pace pace = settings.pace();
    interval = Clock.nanos(options.interval() != null ? options.interval() : pace.interval());
    configured = options.messages() != null ? options.messages() : pace.messages();
    // Handled messages are kept until a checkpoint, so no pace may go without one for ever.
    most = Math.max(1, settings.maxRetainedMessages() / 4);
    forcedRestarts = pace.forcedRestartsTimer();
    stateMeasures(0);
    left = usual;
  }

  /** Starts the timer unless it runs, and returns when it ends. */
  long dueAt(long now) {
    if (dueAt == NOT_RUNNING) {
      dueAt = now + interval;
    }
    return dueAt;
  }

  /** Counts a message, and tells whether a checkpoint is now due. */
  boolean handled() {
    if (--left == 0 && isTooSoon()) {
      left = usual;
      overtime += usual;
    }
    return left <= 0;
  }

  /** A hub reaches its count every millisecond, and each checkpoint forces one on every client. */
  private boolean isTooSoon() {
    return configured == Pace.AUTO
        && cautious == Long.MAX_VALUE
        && overtime + 2 * usual <= most
        && Clock.now() - (dueAt - interval) < AUTO_SPACING;
  }

  boolean isDue() {
    return left <= 0;
  }

  void request() {
    left = 0;
  }

  /** For a member about to go idle that will be asked anyway: waking it would cost more. */
  void requestIfCheap() {
    if (cheap) {
      request();
    }
  }

  void stateMeasures(long bytes) {
    cheap = bytes <= CHEAP_BYTES;
    usual = Math.min(most, configured == Pace.AUTO ? AUTO_MESSAGES + bytes / 2 : configured);
  }

  /**
   * Checkpoints after 1, 2, 4 and so on messages from now. Each attempt then gets further than the
   * one before, however often members fail.
   */
  void beCautious() {
    cautious = 1;
    left = 1;
  }

  void checkpointed(boolean forced) {
    if (forced && !forcedRestarts) {
      return;
    }
    if (left <= 0 && cautious < usual) {
      cautious *= 2;
    }
    if (cautious >= usual) {
      cautious = Long.MAX_VALUE;
    }
    left = Math.min(usual, cautious);
    overtime = 0;
    dueAt = NOT_RUNNING;
  }
}
