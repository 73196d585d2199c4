package io.pekkocic.tools.cli;

import static java.util.Objects.requireNonNullElse;

import io.pekkocic.tools.bank.Kill;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options of {@code demo --cluster}. */
final class ClusterOptions {
  @Option(
      names = "--cluster",
      description = "Shard the accounts over three JVMs that share PostgreSQL, and kill one.")
  private boolean cluster;

  @Option(
      names = "--victim",
      paramLabel = "NODE",
      showDefaultValue = Visibility.NEVER,
      description =
          "The node to kill: 1, which has the coordinator, 2 or 3. Or else from the seed.")
  private @Nullable Integer victim;

  @Option(
      names = "--kill-at",
      paramLabel = "PERCENT",
      showDefaultValue = Visibility.NEVER,
      description = "The share of the transfers that is stored first. Or else from the seed.")
  private @Nullable Integer percent;

  boolean isOn() {
    return cluster;
  }

  /** Returns the kill to make in a cluster, or nothing if there is no cluster. */
  Optional<Kill> kill(long seed) {
    if (cluster) {
      Kill drawn = Kill.drawn(seed);
      return Optional.of(
          new Kill(
              requireNonNullElse(victim, drawn.victim()),
              requireNonNullElse(percent, drawn.percent())));
    }
    if (victim != null || percent != null) {
      throw new RefusalException("--victim and --kill-at are for a cluster. Add --cluster.");
    }
    return Optional.empty();
  }
}
