package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;
import io.pekkocic.internal.operations.Progress;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStore;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells operators how a group is doing: its status, its events and its log. For any thread. */
public final class GroupMonitor implements Reports {
  private static final Logger LOG = LoggerFactory.getLogger("io.pekkocic");
  private static final long REPEAT_ERRORS_AFTER = 30_000 * Clock.MILLISECOND;
  private static final long SLOW_WRITE = 1_000 * Clock.MILLISECOND;

  private final GroupSettings settings;
  private final String store;
  private final Consumer<GroupEvent> events;

  private boolean loaded;
  private boolean storeFailing;
  private boolean takenOver;
  private boolean cannotStart;
  private long writingSince = Clock.NEVER;
  private boolean stalled;
  private long storeErrorLoggedAt;
  private OptionalLong storedLine = OptionalLong.empty();
  private long oldestAtRisk = Clock.NEVER;
  private List<String> waitingFor = List.of();
  private long basic;
  private long forced;
  private long retained;
  private long inputs;
  private long commits;
  private long committedBytes;
  private Duration lastCommitTime = Duration.ZERO;
  private long lastCommitBytes;
  private long rollbacks;
  private long failedCommits;
  private int setAside;
  // The members that a failure has stopped, and of those the ones that were refused.
  private final Set<MemberRecord> stopped = new HashSet<>();
  private final Set<MemberRecord> refused = new HashSet<>();
  private @Nullable String lastFailure;
  private GroupStatus.@Nullable Recovery lastRecovery;

  GroupMonitor(GroupSettings settings, String store, Consumer<GroupEvent> events) {
    this.settings = settings;
    this.store = store;
    this.events = events;
  }

  synchronized GroupStatus status() {
    return new Status(
        settings.name(),
        settings.protocol().name(),
        loaded && !storeFailing && !takenOver && !stalled && refused.isEmpty(),
        storedLine,
        Duration.ofNanos(Math.max(0, Clock.now() - oldestAtRisk)),
        membersToBlame(),
        basic,
        forced,
        retained,
        inputs,
        commits,
        committedBytes,
        lastCommitTime,
        lastCommitBytes,
        rollbacks,
        failedCommits,
        stopped.size(),
        setAside,
        Optional.ofNullable(lastFailure),
        Optional.ofNullable(lastRecovery));
  }

  /** Explains the status, and names at most so many stopped members. */
  public synchronized Diagnosis diagnose(int mostStopped) {
    List<Diagnosis.Stopped> named =
        Stream.concat(refused.stream(), stopped.stream().filter(it -> !refused.contains(it)))
            .limit(mostStopped)
            .map(member -> new Diagnosis.Stopped(member.id(), refused.contains(member)))
            .toList();
    return new Diagnosis(status(), obstacle(), named);
  }

  private Diagnosis.Obstacle obstacle() {
    if (takenOver) {
      return Diagnosis.Obstacle.TAKEN_OVER;
    } else if (cannotStart) {
      return Diagnosis.Obstacle.CANNOT_START;
    } else if (storeFailing) {
      return Diagnosis.Obstacle.STORE_FAILING;
    } else if (!loaded) {
      return Diagnosis.Obstacle.LOADING;
    } else if (Clock.now() - writingSince > SLOW_WRITE) {
      return Diagnosis.Obstacle.STORE_SLOW;
    }
    long allowed = Clock.nanos(settings.maxLag()) + Clock.nanos(settings.commitInterval());
    if (Clock.now() - oldestAtRisk <= allowed) {
      return Diagnosis.Obstacle.NONE;
    }
    return waitingFor.isEmpty() ? Diagnosis.Obstacle.COMMIT : Diagnosis.Obstacle.MEMBERS;
  }

  @Override
  public synchronized void stopped(MemberRecord member, boolean byRefusal) {
    stoppedNoMore(member);
    member.setCountedAsStopped(true);
    stopped.add(member);
    if (byRefusal) {
      refused.add(member);
    }
  }

  @Override
  public synchronized void stoppedNoMore(MemberRecord member) {
    member.setCountedAsStopped(false);
    stopped.remove(member);
    refused.remove(member);
  }

  @Override
  public synchronized void countSetAside(int messages) {
    setAside = messages;
  }

  /** Counts bytes that this JVM has written for a line that holds no work of its own. */
  public synchronized void countBytes(long bytes) {
    committedBytes += bytes;
  }

  @Override
  public synchronized void reached(long line) {
    loaded = true;
    storeFailing = false;
    if (line > storedLine.orElse(0)) {
      storedLine = OptionalLong.of(line);
    }
  }

  @Override
  public synchronized void progress(Progress progress) {
    oldestAtRisk = progress.oldestAtRisk();
    retained = progress.retainedMessages();
    waitingFor = progress.waitingFor();
    basic = progress.basicCheckpoints();
    forced = progress.forcedCheckpoints();
    inputs = progress.outsideInputs();
  }

  @Override
  public synchronized void stalled(boolean now, String why) {
    boolean began = now && !stalled;
    stalled = now;
    if (began) {
      List<String> members = membersToBlame().stream().map(LogText::quote).toList();
      delayed(why + "; it waits for " + (members.isEmpty() ? "the store" : "members " + members));
    }
  }

  /** While the store fails or hangs, members with unsaved work are not what the line waits for. */
  private List<String> membersToBlame() {
    boolean storeIsLate = storeFailing || takenOver || Clock.now() - writingSince > SLOW_WRITE;
    return storeIsLate ? List.of() : waitingFor;
  }

  @Override
  public synchronized void writingSince(long start) {
    writingSince = start;
  }

  synchronized CheckpointException takenOver(CheckpointException cause) {
    takenOver = true;

    return failed("its members are stopped, and their work since this line is not stored", cause);
  }

  synchronized CheckpointException cannotStart(Throwable cause) {
    cannotStart = true;

    return failed("the group cannot start", cause);
  }

  @Override
  public void loaded(long line, int members, long messages, Duration time) {
    loaded(line == 0 ? null : new Status.Recovered(line, members, messages, time));
  }

  private synchronized void loaded(GroupStatus.@Nullable Recovery recovery) {
    loaded = true;
    storeFailing = false;
    if (recovery != null) {
      lastRecovery = recovery;
      storedLine = OptionalLong.of(recovery.line());
      String what =
          "recovered %d members and %d messages in transit"
              .formatted(recovery.members(), recovery.replayedMessages());
      String text = describe(what);
      LOG.info("{}", text);
      publish(GroupEvent.Kind.RECOVERED, text, what);
    }
  }

  @Override
  public synchronized void committed(LineStore.Receipt receipt, Duration time) {
    storedLine = OptionalLong.of(receipt.line());
    commits++;
    committedBytes += receipt.bytes();
    lastCommitBytes = receipt.bytes();
    lastCommitTime = time;
    if (storeFailing) {
      storeFailing = false;
      LOG.info("{}", describe("commits have resumed"));
    }
    publish(GroupEvent.Kind.COMMITTED, "Stored line " + receipt.line() + ".", "stored a line");
  }

  @Override
  public synchronized CheckpointException commitFailed(Exception cause) {
    failedCommits++;
    return storeFailed("the next line could not be stored, and will be tried again", cause);
  }

  @Override
  public synchronized CheckpointException storeFailed(String what, Throwable cause) {
    boolean news = !storeFailing || Clock.now() - storeErrorLoggedAt > REPEAT_ERRORS_AFTER;
    storeFailing = true;
    if (!news) {
      return new CheckpointException(describe(what, cause), cause);
    }
    storeErrorLoggedAt = Clock.now();

    return failed(what, cause);
  }

  @Override
  public synchronized CheckpointException failed(String what, Throwable cause) {
    String text = describe(what, cause);
    lastFailure = text;
    // Our own refusals say all there is to say, and their stack would only bury it.
    LOG.error("{}", text, cause instanceof CheckpointException ? cause.getCause() : cause);
    publish(GroupEvent.Kind.FAILED, text, summarize(what, cause));
    return new CheckpointException(text, cause);
  }

  @Override
  public synchronized void rolledBack(Failure first, int members) {
    rollbacks++;
    String what = "%d rolled back after %s failed".formatted(members, first.ledger());
    String text = describe(what, first.cause());
    if (!first.refusal()) {
      lastFailure = text;
    }
    // The member's supervisor logs the failure itself.
    LOG.debug("{}", text);
    publish(GroupEvent.Kind.ROLLED_BACK, text, summarize(what, first.cause()));
  }

  @Override
  public synchronized void rolledBack(String what) {
    rollbacks++;
    String text = describe(what);
    lastFailure = text;
    LOG.info("{}", text);
    publish(GroupEvent.Kind.ROLLED_BACK, text, what);
  }

  @Override
  public synchronized void delayed(String what) {
    String text = describe(what);
    LOG.warn("{}", text);
    publish(GroupEvent.Kind.DELAYED, text, what);
  }

  @Override
  public synchronized void warn(String what) {
    LOG.warn("{}", describe(what));
  }

  private String describe(String what, Throwable cause) {
    return describe(what) + " " + LogText.escape(LogText.explain(cause));
  }

  private String describe(String what) {
    String line = storedLine.isPresent() ? "line " + storedLine.getAsLong() : "no line yet";
    return "Group %s (%s in %s): %s.".formatted(LogText.quote(settings.name()), line, store, what);
  }

  private static String summarize(String what, Throwable cause) {
    Throwable thrown = cause instanceof CheckpointException ? cause.getCause() : cause;
    return thrown == null || thrown instanceof CheckpointException
        ? what
        : what + " (" + thrown.getClass().getName() + ")";
  }

  private void publish(GroupEvent.Kind kind, String description, String summary) {
    events.accept(new MonitorEvent(kind, description, summary, status()));
  }
}
