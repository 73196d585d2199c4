package io.pekkocic.tools.cli;

import io.pekkocic.tools.bank.BankSettings;
import io.pekkocic.tools.bank.Terms;
import io.pekkocic.tools.bank.Workload;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The options that {@code bank} and {@code demo} share. */
final class BankOptions {
  @Option(names = "--accounts", paramLabel = "N", description = "How many accounts there are.")
  private int accounts = 8;

  @Option(
      names = "--hops",
      paramLabel = "H",
      showDefaultValue = Visibility.NEVER,
      description =
          "The length of the chain that each account starts: 100000, or in a cluster 2000.")
  private @Nullable Long hops;

  @Option(names = "--seed", paramLabel = "S", description = "Decides the amounts and the payees.")
  private long seed = 42;

  @Option(names = "--protocol", paramLabel = "P", description = "A protocol's name or class.")
  private String protocol = "lazy-pi";

  @Option(names = "--work-micros", paramLabel = "W", description = "Busy time for each transfer.")
  private long workMicros = 0;

  @Option(
      names = "--fail-one-in",
      paramLabel = "K",
      description = "Throw halfway through one transfer in K, at random. With 0, never.")
  private long failOneIn = 0;

  BankSettings settings() {
    return settings(100_000);
  }

  /** Returns settings whose default size suits transfers that each cross the network. */
  BankSettings clusterSettings() {
    return settings(2_000);
  }

  private BankSettings settings(long usualHops) {
    return new BankSettings(
        new Terms(accounts, Objects.requireNonNullElse(hops, usualHops), seed),
        protocol,
        new Workload(workMicros, failOneIn));
  }
}
