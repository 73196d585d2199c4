package io.pekkocic.tools.cli;

import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.report.ProgressBar;
import io.pekkocic.tools.report.Table;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * Where a command prints: {@code @Mixin private final Output output = new Output();}. A command
 * gives its results in both forms, and {@code --json} decides which reaches standard output.
 */
final class Output {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--json", description = "Print only JSON on standard output.")
  private boolean json;

  boolean isJson() {
    return json;
  }

  /** With {@code --json}, prints a record or a map as one line of JSON. Otherwise, nothing. */
  void json(Object result) {
    if (json) {
      command.commandLine().getOut().println(Json.write(result));
    }
  }

  /** Standard output, for a result that is too large to pass to {@link #json}. */
  PrintWriter results() {
    return command.commandLine().getOut();
  }

  /** Prints a line for people: on standard output, or with {@code --json} on standard error. */
  void say(String line) {
    (json ? err() : command.commandLine().getOut()).println(line);
  }

  /** Prints a table for people, unless {@code --json} gives the same results. */
  void table(Table table) {
    if (!json) {
      table.toText().lines().forEach(this::say);
    }
  }

  /** Prints a remark that is no result, on standard error. */
  void note(String line) {
    err().println(line);
  }

  /** Starts a progress bar on standard error. Close it before printing anything else. */
  ProgressBar progress(String label, long total) {
    return new ProgressBar(err(), isTerminal(), label, total);
  }

  /** The launcher says so. Java can tell it only of standard input and output together. */
  @SuppressWarnings("SystemConsoleNull") // Only in JDK 22 to 24 is there always a console.
  private static boolean isTerminal() {
    String told = System.getProperty("cic.terminal");
    int jdk = Runtime.version().feature();
    return told != null
        ? Boolean.parseBoolean(told)
        : System.console() != null && (jdk < 22 || jdk > 24);
  }

  /** Writes a file in UTF-8, with its directories, and says so. */
  void write(Path file, String text) throws IOException {
    Path directory = file.toAbsolutePath().getParent();
    if (directory != null && !Files.isDirectory(directory)) {
      Files.createDirectories(directory);
    }
    Files.writeString(file, text);
    note("Wrote " + file);
  }

  private PrintWriter err() {
    return command.commandLine().getErr();
  }
}
