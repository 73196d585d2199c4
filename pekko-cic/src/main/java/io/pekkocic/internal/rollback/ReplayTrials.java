package io.pekkocic.internal.rollback;

import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredMessage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * Finds a recovered message that ends the whole process, and so leaves no failure to count.
 *
 * <p>An attempt at a recovered letter is counted in the store before it is made. Letters that no
 * earlier run has tried are let through all at once. The others go in trials, one after another,
 * each with a share of those that have had equally many attempts. So every start leaves fewer
 * letters with the highest count, until one is alone, and that one is set aside.
 */
public final class ReplayTrials {
  private static final int SHARES = 32;
  // Fewer ends of the process than this prove nothing, whatever recovery.max-attempts says.
  private static final int FEWEST_ATTEMPTS = 3;
  private static final long PATIENCE_WITH_STORE = 2_000 * Clock.MILLISECOND;
  private static final long FIRST_PATIENCE = 100 * Clock.MILLISECOND;
  private static final int MOST_DOUBLINGS = 8;

  /** A member that waits at {@code letter}, which follows number {@code index}. */
  private record Waiting(MemberRecord ledger, Letter letter, long index) {}

  /** Letters that go together: for each member, those up to a number. */
  private static final class Trial {
    final int attempts;
    final Map<MemberRecord, Long> ends = new LinkedHashMap<>();
    long deadline;
    volatile boolean counted;
    boolean running;

    Trial(int attempts, long deadline) {
      this.deadline = deadline;
      this.attempts = attempts;
    }
  }

  private final GroupServices group;
  private final PendingChanges unstored;
  private final Nudges nudges;
  private final Runnable wakeKeeper;
  private final Map<MemberRecord, Long> lastRecovered = new HashMap<>();
  private final Map<Integer, Long> lettersByAttempts = new HashMap<>();
  private final Map<MemberRecord, Waiting> waiting = new LinkedHashMap<>();
  private final List<Trial> trials = new ArrayList<>();

  public ReplayTrials(
      GroupServices group, PendingChanges unstored, Nudges nudges, Runnable wakeKeeper) {
    this.group = group;
    this.unstored = unstored;
    this.nudges = nudges;
    this.wakeKeeper = wakeKeeper;
  }

  /** Holds back the mail of a line that has just been loaded, and sets aside what proved lethal. */
  public void begin(List<MemberRecord> receivers, BiConsumer<MemberRecord, Letter> setAside) {
    int enough = Math.max(FEWEST_ATTEMPTS, group.settings().maxAttempts());
    List<Waiting> suspects = new ArrayList<>();
    for (MemberRecord ledger : receivers) {
      ledger
          .inbox()
          .forEachAfter(
              ledger.inLine().position(),
              (letter, index) -> {
                if (letter.content() instanceof StoredMessage && !letter.isSpent()) {
                  ledger.replayUpTo(0);
                  lastRecovered.put(ledger, index);
                  lettersByAttempts.merge(letter.attempts(), 1L, Long::sum);
                  if (letter.attempts() >= enough && ledger.stashBlameFor(letter) == null) {
                    suspects.add(new Waiting(ledger, letter, index));
                  }
                }
              });
    }
    suspects.stream()
        .filter(suspect -> lettersWith(suspect.letter().attempts()) == 1)
        .forEach(suspect -> setAside.accept(suspect.ledger(), suspect.letter()));
  }

  public void wants(MemberRecord ledger, Letter letter, long index) {
    if (index >= lastRecovered.getOrDefault(ledger, 0L)) {
      ledger.replayUpTo(Long.MAX_VALUE);
      nudges.add(ledger.endpoint());
    } else if (!ledger.mayReplay(index + 1)
        && trials.stream().noneMatch(it -> !it.running && it.ends.containsKey(ledger))) {
      waiting.put(ledger, new Waiting(ledger, letter, index));
    }
  }

  public boolean isIdle() {
    return trials.isEmpty() && waiting.isEmpty();
  }

  /** Does what is due. Returns true while a trial waits for the line to pass its letters. */
  public boolean proceed(long now) {
    if (isIdle()) {
      return false;
    }
    trials.stream()
        .filter(it -> !it.running && (it.counted || now >= it.deadline))
        .forEach(this::run);
    trials.removeIf(trial -> trial.running && (trial.attempts == 0 || hasEnded(trial, now)));
    open(0, Long.MAX_VALUE);
    if (trials.stream().allMatch(trial -> trial.attempts == 0)) {
      waiting.values().stream()
          .map(next -> next.letter().attempts())
          .max(Comparator.naturalOrder())
          .ifPresent(attempts -> open(attempts, 1 + (lettersWith(attempts) - 1) / SHARES));
    }
    return trials.stream().anyMatch(trial -> trial.running);
  }

  private long lettersWith(int attempts) {
    return lettersByAttempts.getOrDefault(attempts, 1L);
  }

  /** Counts an attempt at up to {@code most} waiting letters that have had so many. */
  private void open(int attempts, long most) {
    Trial trial = new Trial(attempts, group.now() + PATIENCE_WITH_STORE);
    long left = most;
    for (Iterator<Waiting> all = waiting.values().iterator(); all.hasNext() && left > 0; ) {
      Waiting next = all.next();
      if (next.letter().attempts() == attempts) {
        all.remove();
        left -= enter(trial, next, left);
      }
    }
    if (!trial.ends.isEmpty()) {
      trials.add(trial);
      unstored.hold(
          () -> {
            trial.counted = true;
            wakeKeeper.run();
          });
    }
  }

  private long enter(Trial trial, Waiting from, long most) {
    MemberRecord ledger = from.ledger();
    long last = lastRecovered.getOrDefault(ledger, 0L);
    long index = from.index();
    long entered = 0;
    for (Letter letter = from.letter();
        letter != null && index < last && entered < most;
        letter = letter.next(), index++) {
      if (!letter.isSpent()) {
        if (letter.attempts() != trial.attempts) {
          break;
        }
        letter.countAhead();
        unstored.revised(ledger, letter);
        entered++;
      }
    }
    trial.ends.put(ledger, index);
    return entered;
  }

  private void run(Trial trial) {
    trial.running = true;
    // A slow handler delays the others a little at first, and longer as suspicion grows.
    int doublings = 2 * Math.min(Math.max(0, trial.attempts - 1), MOST_DOUBLINGS / 2);
    trial.deadline = group.now() + (FIRST_PATIENCE << doublings);
    trial.ends.forEach(
        (ledger, end) -> {
          ledger.replayUpTo(lastRecovered.remove(ledger, end) ? Long.MAX_VALUE : end);
          nudges.add(ledger.endpoint());
        });
  }

  private boolean hasEnded(Trial trial, long now) {
    trial.ends.entrySet().removeIf(end -> isPast(end.getKey(), end.getValue()));
    if (!trial.ends.isEmpty() && now < trial.deadline) {
      return false;
    }
    // Those that came through are cleared in the store before anything else can end the process.
    unstored.hold(() -> {});
    return true;
  }

  private static boolean isPast(MemberRecord ledger, long end) {
    return ledger.inLine().position().index() >= end || !ledger.hasActor() || ledger.isRestarting();
  }
}
