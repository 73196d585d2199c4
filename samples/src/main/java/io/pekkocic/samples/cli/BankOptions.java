package io.pekkocic.samples.cli;

import io.pekkocic.samples.bank.BankSettings;
import io.pekkocic.samples.bank.Terms;
import io.pekkocic.samples.bank.Workload;
import picocli.CommandLine.Option;

/** The options that {@code bank} and {@code demo} share. */
final class BankOptions {
  @Option(names = "--accounts", paramLabel = "N", description = "How many accounts there are.")
  private int accounts = 8;

  @Option(
      names = "--hops",
      paramLabel = "H",
      description = "The length of the chain of transfers that each account starts.")
  private long hops = 100_000;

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
    return new BankSettings(
        new Terms(accounts, hops, seed), protocol, new Workload(workMicros, failOneIn));
  }
}
