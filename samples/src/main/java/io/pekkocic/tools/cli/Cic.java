package io.pekkocic.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ScopeType;

/**
 * The {@code cic} command. A subcommand is a {@code Callable<Integer>} that prints through an
 * {@link Output} mixin, and returns an {@link ExitStatus} or throws a {@link RefusalException}.
 */
@Command(
    name = "cic",
    description = "Communication-induced checkpointing for Apache Pekko.",
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    sortOptions = false,
    usageHelpAutoWidth = true,
    versionProvider = Cic.Version.class,
    subcommands = {
      DemoCommand.class,
      BankCommand.class,
      ReplayCommand.class,
      ExploreCommand.class,
      CompareCommand.class,
      BenchCommand.class,
      InspectCommand.class,
      CopyCommand.class,
      SavepointCommand.class,
      WordCountCommand.class,
      HelpCommand.class,
    })
public final class Cic {
  private Cic() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    runAndExit(new Cic(), args);
  }

  static void runAndExit(Object command, String[] args) {
    var results = new StandardOutput(new FileOutputStream(FileDescriptor.out));
    var out = new PrintWriter(results, true, UTF_8);
    var err = new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    // What libraries print must not mix with the results.
    System.setOut(err);
    System.setErr(err);
    int status = run(new CommandLine(command), out, new PrintWriter(err, true, UTF_8), args);
    results
        .loss()
        .ifPresent(why -> err.println("cic: the results could not be written: " + why + "."));
    System.exit(results.loss().isPresent() ? ExitStatus.REFUSAL : status);
  }

  /** Runs a command in this JVM and returns its status. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    return run(new CommandLine(new Cic()), out, err, args);
  }

  static int run(CommandLine command, PrintWriter out, PrintWriter err, String... args) {
    try {
      return command
          .setOut(out)
          .setErr(err)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setParameterExceptionHandler((problem, unused) -> Failures.badArguments(problem, err))
          .setExecutionExceptionHandler((problem, unused, parsed) -> Failures.report(problem, err))
          .execute(args);
    } catch (OutOfMemoryError problem) {
      return Failures.report(problem, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Cic.class.getPackage().getImplementationVersion();
      return new String[] {"cic " + Objects.requireNonNullElse(version, "(not packaged)")};
    }
  }
}
