package io.pekkocic.tools.cli;

import com.typesafe.config.ConfigException;
import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns what a command throws into a message and an exit status. */
final class Failures {
  private Failures() {}

  static int badArguments(ParameterException problem, PrintWriter err) {
    CommandLine command = problem.getCommandLine();
    err.println("cic: " + problem.getMessage());
    boolean suggested = UnmatchedArgumentException.printSuggestions(problem, err);
    if (!suggested && !command.getSubcommands().isEmpty()) {
      command.usage(err);
    } else {
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitStatus.REFUSAL;
  }

  static int report(Throwable problem, PrintWriter err) {
    Optional<String> reason = reasonToRefuse(unwrap(problem));
    if (reason.isPresent()) {
      err.println("cic: " + reason.get());
      return ExitStatus.REFUSAL;
    }
    err.println("cic: internal error. Please report it, with this trace.");
    problem.printStackTrace(err);
    return ExitStatus.BUG;
  }

  private static Throwable unwrap(Throwable problem) {
    boolean wrapper =
        problem instanceof CompletionException
            || problem instanceof ExecutionException
            || problem instanceof UncheckedIOException;
    Throwable cause = problem.getCause();
    return wrapper && cause != null ? unwrap(cause) : problem;
  }

  private static Optional<String> reasonToRefuse(Throwable problem) {
    String message = Objects.requireNonNullElse(problem.getMessage(), problem.toString());
    if (problem instanceof OutOfMemoryError) {
      return Optional.of("out of memory. Ask for less, or raise the limit with JAVA_OPTS=-Xmx8g.");
    }
    if (problem instanceof IOException io) {
      return Optional.of(describe(io));
    }
    boolean refusal =
        problem instanceof RefusalException
            || problem instanceof CheckpointException
            || problem instanceof ConfigException
            || problem instanceof IllegalArgumentException;
    return refusal ? Optional.of(message) : Optional.empty();
  }

  static String describe(IOException problem) {
    return Objects.requireNonNullElse(problem.getMessage(), problem.toString())
        + missingExplanation(problem);
  }

  /** The messages of these exceptions are a bare path. */
  private static String missingExplanation(IOException problem) {
    if (problem instanceof NoSuchFileException) {
      return ": no such file or directory";
    }
    if (problem instanceof AccessDeniedException) {
      return ": permission denied";
    }
    if (problem instanceof NotDirectoryException) {
      return ": not a directory";
    }
    return problem instanceof FileAlreadyExistsException ? ": a file of that name exists" : "";
  }
}
