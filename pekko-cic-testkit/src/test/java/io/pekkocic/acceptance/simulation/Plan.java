package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.Pace;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/**
 * One seed's settings, load and rates of faults. Each seed leaves many kinds of fault out, so that
 * the others get far.
 */
final class Plan {
  private static final StoreSettings NO_STORE =
      new StoreSettings("simulated", 2, Duration.ofSeconds(20), OptionalLong.empty(), false);

  final GroupSettings settings;
  final boolean hasDefaultTimes;
  final long faultsEndAt;
  final int topLevelMembers;

  // How often each of these happens.
  final int inputs;
  final int commits;
  final int stops;
  final int repairs;
  final int shutdowns;
  final int crashes;

  /** How many messages follow from one input, one after another. */
  final int hops;

  final long longestHandler;
  final long longestStall;
  final long longestWrite;

  // Probabilities: for a message, for a handler, for a write, and for a call by the keeper.
  final double large;
  final double poison;
  final double lethal;
  final double fanOut;
  final double hold;
  final double checkpoint;
  final double spawn;
  final double dismiss;
  final double stop;
  final double failure;
  final double stall;
  final double storeFault;
  final double preemption;

  private final SplittableRandom random;

  Plan(SplittableRandom random) {
    this.random = random;
    // Shorter times give as many commits for fewer of the keeper's turns.
    hasDefaultTimes = random.nextInt(5) == 0;
    Duration interval = Duration.ofMillis(hasDefaultTimes ? 500 : oneOf(5, 20, 50));
    settings = drawSettings(interval);
    faultsEndAt = interval.toNanos() * oneOf(4, 6, 8);
    topLevelMembers = oneOf(1, 2, 3, 3, 4, 6);
    inputs = oneOf(4, 10, 25);
    hops = oneOf(30, 50, 100) / inputs;
    commits = oneOf(0, 0, 1, 5);
    stops = oneOf(0, 0, 1, 4);
    repairs = oneOf(0, 4);
    shutdowns = oneOf(0, 0, 0, 1);
    crashes = oneOf(0, 1, 2, 4);
    longestHandler = Math.min(20 * MILLISECOND, interval.toNanos() / oneOf(5, 25, 1_000));
    longestStall = interval.toNanos() * oneOf(1, 6);
    longestWrite = Math.min(50 * MILLISECOND, interval.toNanos() / oneOf(1, 10));
    large = oneOf(0.0, 0.0, 0.2);
    poison = oneOf(0.0, 0.0, 0.02);
    lethal = oneOf(0.0, 0.0, 0.0, 0.02);
    fanOut = oneOf(0.0, 0.1, 0.3);
    hold = oneOf(0.0, 0.0, 0.03, 0.3);
    checkpoint = oneOf(0.0, 0.05, 0.3);
    spawn = oneOf(0.0, 0.05, 0.3);
    dismiss = oneOf(0.0, 0.05, 0.2);
    stop = oneOf(0.0, 0.02, 0.1);
    failure = oneOf(0.0, 0.02, 0.1);
    stall = oneOf(0.0, 0.0, 0.02);
    storeFault = oneOf(0.0, 0.1, 0.5);
    preemption = oneOf(0.0, 0.05, 0.3);
  }

  private GroupSettings drawSettings(Duration interval) {
    List<ProtocolType> protocols = Protocols.all();
    // With neither a timer nor a greatest lag, only requests would move the line.
    int off = hasDefaultTimes ? 0 : oneOf(0, 0, 1, 2);
    return new GroupSettings(
        "simulated",
        protocols.get(random.nextInt(protocols.size())),
        new Pace(
            off == 1 ? null : interval,
            hasDefaultTimes ? Pace.AUTO : oneOf(Pace.AUTO, Pace.NEVER, 1L, 3L, 10L),
            hasDefaultTimes || random.nextBoolean()),
        interval,
        off == 2 ? null : interval.multipliedBy(2),
        oneOf(1, 2, 5),
        Duration.ofSeconds(10),
        64 << 20,
        8 << 20,
        oneOf(2_000_000, 2_000_000, 40, 8),
        oneOf(64 << 20, 64 << 20, 500_000, 5_000),
        NO_STORE);
  }

  @SafeVarargs
  private <T> T oneOf(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  @Override
  public String toString() {
    return "%d members, faults for %d ms, %s"
        .formatted(topLevelMembers, faultsEndAt / MILLISECOND, settings);
  }
}
