package io.pekkocic.micrometer;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.GroupStatus;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Shows a group's {@link GroupStatus} as meters named {@code pekko.cic.*} and tagged {@code group}.
 * They are read when the registry asks, and add nothing to the handling of a message.
 *
 * <pre>{@code
 * new CheckpointMetrics(CheckpointGroup.get(system)).bindTo(registry);
 * }</pre>
 */
public final class CheckpointMetrics implements MeterBinder {
  private final CheckpointGroup group;

  /** Creates the meters of one group. */
  public CheckpointMetrics(CheckpointGroup group) {
    this.group = Objects.requireNonNull(group, "group");
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    Meters meters = new Meters(registry, group, Tags.of("group", group.status().group()));
    meters.gauge("healthy", "1 if the group is healthy, else 0", null, s -> s.isHealthy() ? 1 : 0);
    meters.gauge(
        "line.number", "The newest stored line, or 0", null, s -> s.storedLine().orElse(0));
    meters.time("line.age", "Age of the oldest unstored work", GroupStatus::storedLineAge);
    meters.gauge(
        "retained",
        "Messages that wait for the line",
        BaseUnits.MESSAGES,
        GroupStatus::retainedMessages);
    meters
        .ofKind("basic")
        .counter("checkpoints", "Checkpoints taken", null, GroupStatus::basicCheckpoints);
    meters
        .ofKind("forced")
        .counter("checkpoints", "Checkpoints taken", null, GroupStatus::forcedCheckpoints);
    meters.counter("outside.inputs", "Messages from outside", null, GroupStatus::outsideInputs);
    meters.counter("rollbacks", "Rollbacks after failures", null, GroupStatus::rollbacks);
    meters.counter("commits", "Lines stored", null, GroupStatus::commits);
    meters.counter(
        "failed.commits", "Failed attempts to store a line", null, GroupStatus::failedCommits);
    meters.gauge(
        "stopped.members",
        "Members stopped by a failure or a refusal",
        null,
        GroupStatus::stoppedMembers);
    meters.gauge(
        "set.aside",
        "Messages that are set aside",
        BaseUnits.MESSAGES,
        GroupStatus::setAsideMessages);
    meters.counter(
        "committed", "Size of all commits", BaseUnits.BYTES, GroupStatus::committedBytes);
    meters.time("last.commit.time", "Duration of the last commit", GroupStatus::lastCommitTime);
    meters.gauge(
        "last.commit.size",
        "Size of the last commit",
        BaseUnits.BYTES,
        GroupStatus::lastCommitBytes);
    meters.time(
        "recovery.time",
        "Time taken to load the line, or 0",
        s -> s.lastRecovery().map(GroupStatus.Recovery::time).orElse(Duration.ZERO));
    meters.gauge(
        "recovery.replayed",
        "Messages that the loaded line held in transit",
        BaseUnits.MESSAGES,
        s -> s.lastRecovery().map(GroupStatus.Recovery::replayedMessages).orElse(0L));
  }

  private record Meters(MeterRegistry registry, CheckpointGroup group, Tags tags) {
    private static final String PREFIX = "pekko.cic.";

    Meters ofKind(String kind) {
      return new Meters(registry, group, tags.and("kind", kind));
    }

    void gauge(String name, String help, @Nullable String unit, ToLongFunction<GroupStatus> value) {
      Gauge.builder(PREFIX + name, group, reading(value))
          .description(help)
          .baseUnit(unit)
          .tags(tags)
          .register(registry);
    }

    void counter(
        String name, String help, @Nullable String unit, ToLongFunction<GroupStatus> value) {
      FunctionCounter.builder(PREFIX + name, group, reading(value))
          .description(help)
          .baseUnit(unit)
          .tags(tags)
          .register(registry);
    }

    void time(String name, String help, Function<GroupStatus, Duration> value) {
      TimeGauge.builder(PREFIX + name, group, NANOSECONDS, reading(s -> value.apply(s).toNanos()))
          .description(help)
          .tags(tags)
          .register(registry);
    }

    /** A meter holds its object weakly, so the function is what keeps the group reachable. */
    private ToDoubleFunction<CheckpointGroup> reading(ToLongFunction<GroupStatus> value) {
      return unused -> (double) value.applyAsLong(group.status());
    }
  }
}
