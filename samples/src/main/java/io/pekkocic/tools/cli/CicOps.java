package io.pekkocic.tools.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.ScopeType;

/**
 * The entry point of {@code cic-ops.jar}, which has the operator's commands and nothing of Pekko.
 */
@Command(
    name = "cic",
    description = "Looks after the stores of pekko-cic.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    usageHelpAutoWidth = true,
    versionProvider = Cic.Version.class,
    subcommands = {
      InspectCommand.class,
      CopyCommand.class,
      SavepointCommand.class,
      HelpCommand.class
    })
public final class CicOps {
  private CicOps() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    Cic.runAndExit(new CicOps(), args);
  }
}
