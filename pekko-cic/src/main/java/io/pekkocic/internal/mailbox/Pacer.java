package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.roster.Timing;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.Pace;
import io.pekkocic.internal.settings.TimeSource;
import java.util.concurrent.TimeUnit;

/** Says when a member's next basic checkpoint is due. */
public final class Pacer {
  // Enough for a small state's checkpoint to cost little, and few enough to be collected young.
  private static final long AUTO_MESSAGES = 1_000;
  private static final long AUTO_SPACING = TimeUnit.MILLISECONDS.toNanos(10);
  private static final long CHEAP_BYTES = 1_024;
  private static final long NANOS_PER_MESSAGE = 20;
  private static final long NOT_RUNNING = -1;

  private final TimeSource clock;
  private final long interval;
  private final long configured;
  private final long most;
  private final boolean forcedRestarts;
  private final boolean groupsPace;
  private boolean cheap;
  private int savingNanos;
  private long usual;
  private long cautious = Long.MAX_VALUE;
  // The number, in the member's queue, of the letter after which a checkpoint is due.
  private long dueAfter;
  private boolean due;
  private long overtime;
  private long dueAt = NOT_RUNNING;

  public Pacer(GroupSettings settings, Options options, TimeSource clock) {
    this.clock = clock;
    Pace pace = settings.pace();
    interval = Clock.nanos(options.interval() != null ? options.interval() : pace.interval());
    configured = options.messages() != null ? options.messages() : pace.messages();
    // Handled messages are kept until a checkpoint, so no pace may go without one for ever.
    most = Math.max(1, settings.maxRetainedMessages() / 4);
    forcedRestarts = pace.forcedRestartsTimer();
    groupsPace = options.interval() == null;
    stateMeasures(0);
    dueAfter = usual;
  }

  /** Starts the timer unless it runs, for an interval that begins now. */
  Timing timing(long now) {
    if (dueAt == NOT_RUNNING) {
      dueAt = now + interval;
    }
    int extra = configured == Pace.AUTO ? (int) Math.max(0, usual - AUTO_MESSAGES) : 0;
    return new Timing(now, dueAt, groupsPace, extra);
  }

  /** Tells whether a checkpoint is due, now that letter number {@code index} is handled. */
  public boolean handledUpTo(long index) {
    if (index >= dueAfter && !due) {
      if (isTooSoon()) {
        dueAfter = index + usual;
        overtime += usual;
      } else {
        due = true;
      }
    }
    return due;
  }

  /** A hub reaches its count every millisecond, and each checkpoint forces one on every client. */
  private boolean isTooSoon() {
    return configured == Pace.AUTO
        && cautious == Long.MAX_VALUE
        && overtime + 2 * usual <= most
        && clock.now() - (dueAt - interval) < AUTO_SPACING;
  }

  boolean isDue() {
    return due;
  }

  public void request() {
    due = true;
  }

  /** For a member about to go idle that will be asked anyway: waking it would cost more. */
  public void requestIfCheap() {
    if (cheap) {
      request();
    }
  }

  /** Tells whether a member that gets few turns may take a checkpoint at the end of each. */
  boolean allowsOneEachTurn() {
    return cheap && groupsPace && configured == Pace.AUTO && interval != Clock.NEVER;
  }

  /** Returns the time at which saving begins, unless that is too quick to be worth timing. */
  public long beginSaving() {
    return cheap ? NOT_RUNNING : clock.now();
  }

  /**
   * An array is saved a hundred times as fast as objects of its size, so time has the last word.
   */
  public void endSaving(long began) {
    if (began != NOT_RUNNING && configured == Pace.AUTO) {
      // It can only double, so that a pause of the JVM does not count.
      long bound =
          savingNanos == 0 ? Integer.MAX_VALUE : Math.min(Integer.MAX_VALUE, 2L * savingNanos);
      savingNanos = (int) Math.min(clock.now() - began, bound);
      usual = Math.min(usual, AUTO_MESSAGES + savingNanos / NANOS_PER_MESSAGE);
    }
  }

  public void stateMeasures(long bytes) {
    cheap = bytes <= CHEAP_BYTES;
    usual = Math.min(most, configured == Pace.AUTO ? AUTO_MESSAGES + bytes / 2 : configured);
  }

  /**
   * Checkpoints after 1, 2, 4 and so on messages from now. Each attempt then gets further than the
   * one before, however often members fail.
   */
  public void beCautious(long index) {
    cautious = 1;
    dueAfter = index + 1;
    due = false;
  }

  void checkpointed(boolean forced, long index) {
    if (forced && !forcedRestarts) {
      return;
    }
    if (due && cautious < usual) {
      cautious *= 2;
    }
    if (cautious >= usual) {
      cautious = Long.MAX_VALUE;
    }
    dueAfter = index + Math.min(usual, cautious);
    due = false;
    overtime = 0;
    dueAt = NOT_RUNNING;
  }
}
