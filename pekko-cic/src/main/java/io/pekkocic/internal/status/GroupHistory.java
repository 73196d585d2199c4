package io.pekkocic.internal.status;

import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;
import io.pekkocic.internal.group.Diagnosis;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.MonitorEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One group's recent past on this node, in bounded memory. For one thread. */
final class GroupHistory {
  private static final int COMMITS = 20;
  private static final int EVENTS = 50;
  private static final int LISTED = 100;
  private static final long KEEPER_PATIENCE_MILLIS = 1_000;

  private final LineAges ages = new LineAges();
  private final Deque<GroupReport.Commit> commits = new ArrayDeque<>();
  // Apart from the commits, which would soon push a rollback out.
  private final Deque<GroupReport.Event> events = new ArrayDeque<>();

  void sample(GroupStatus status) {
    ages.add(TimeUnit.NANOSECONDS.toSeconds(System.nanoTime()), status.storedLineAge().toMillis());
  }

  void add(MonitorEvent event) {
    String time = Json.time(Instant.now());
    GroupStatus status = event.status();
    if (event.kind() == GroupEvent.Kind.COMMITTED) {
      long line = status.storedLine().orElseThrow();
      double millis = status.lastCommitTime().toNanos() / 1e6;
      keep(commits, new GroupReport.Commit(time, line, status.lastCommitBytes(), millis), COMMITS);
    } else {
      keep(events, new GroupReport.Event(time, event.kind(), event.summary()), EVENTS);
    }
  }

  private static <T> void keep(Deque<T> recent, T newest, int most) {
    recent.addFirst(newest);
    if (recent.size() > most) {
      recent.removeLast();
    }
  }

  /** Reports on the group as it is now. The result may complete on any thread, and never fails. */
  CompletableFuture<GroupReport> report(Group group) {
    Diagnosis diagnosis = group.report().diagnose(LISTED);
    GroupStatus status = diagnosis.status();
    sample(status);
    List<@Nullable Long> peaks = ages.peaks();
    List<GroupReport.Commit> commitsNow = List.copyOf(commits);
    List<GroupReport.Event> eventsNow = List.copyOf(events);
    Duration maxLag = group.settings().maxLag();
    return setAside(group, status)
        .thenApply(
            setAside ->
                new GroupReport(
                    status.group(),
                    status.protocol(),
                    status.isHealthy(),
                    status.storedLine().isPresent() ? status.storedLine().getAsLong() : null,
                    status.storedLineAge().toMillis(),
                    maxLag == null
                        ? null
                        : maxLag.plus(group.settings().commitInterval()).toMillis(),
                    peaks,
                    diagnosis.obstacle(),
                    diagnosis.obstacle() == Diagnosis.Obstacle.MEMBERS
                        ? status.waitingFor()
                        : List.of(),
                    counts(status),
                    status.lastRecovery().map(GroupHistory::recovery).orElse(null),
                    commitsNow,
                    eventsNow,
                    diagnosis.stopped(),
                    setAside));
  }

  /** Only the keeper has the list. If it is busy or has stopped, the count alone must do. */
  private static CompletableFuture<List<GroupReport.SetAside>> setAside(
      Group group, GroupStatus status) {
    if (status.setAsideMessages() == 0) {
      return CompletableFuture.completedFuture(List.of());
    }
    return group
        .setAside()
        .thenApply(all -> all.stream().limit(LISTED).map(GroupReport.SetAside::of).toList())
        .toCompletableFuture()
        .orTimeout(KEEPER_PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
        .exceptionally(failure -> List.of());
  }

  private static GroupReport.Counts counts(GroupStatus status) {
    return new GroupReport.Counts(
        status.commits(),
        status.failedCommits(),
        status.rollbacks(),
        status.retainedMessages(),
        status.stoppedMembers(),
        status.setAsideMessages());
  }

  private static GroupReport.Recovery recovery(GroupStatus.Recovery loaded) {
    return new GroupReport.Recovery(
        loaded.line(), loaded.members(), loaded.replayedMessages(), loaded.time().toMillis());
  }
}
