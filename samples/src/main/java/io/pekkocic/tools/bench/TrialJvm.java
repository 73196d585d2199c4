package io.pekkocic.tools.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.tools.report.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a trial in a fresh JVM, which answers with a line of JSON and then ends as in a crash. */
public final class TrialJvm {
  // A heap that neither grows nor faults its pages in during the timed run.
  private static final List<String> OPTIONS =
      List.of(
          "-Xms2g",
          "-Xmx2g",
          "-XX:+AlwaysPreTouch",
          "-Dpekko.coordinated-shutdown.run-by-jvm-shutdown-hook=off",
          "-Dpekko.jvm-shutdown-hooks=off");
  private static final String RUN = "run";
  private static final String RECOVER = "recover";

  private static volatile @Nullable Process latest;

  private TrialJvm() {}

  /** Kills the JVM that is running a trial, if one is. */
  static void stopRunning() {
    Process process = latest;
    if (process != null) {
      process.toHandle().destroyForcibly();
      process.onExit().join();
    }
  }

  static Run run(Trial trial) throws IOException {
    return ask(RUN, trial, Run.class);
  }

  static Run.Recovery recover(Trial trial) throws IOException {
    return ask(RECOVER, trial, Run.Recovery.class);
  }

  private static <R> R ask(String task, Trial trial, Class<R> answer) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(OPTIONS);
    command.addAll(trial.method().allJvmOptions());
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(TrialJvm.class.getName(), task, Json.write(trial)));
    Process process =
        new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    latest = process;
    R result = null;
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.startsWith("{")) {
          result = Json.read(line, answer);
        } else {
          System.err.println(line); // The JVM's own warnings and logs.
        }
      }
    } finally {
      stopRunning();
    }
    if (result == null) {
      throw new IOException(
          "The JVM for %s gave no result, for the reason above. If it ran out of memory, add --jvm-option=-Xmx8g."
              .formatted(trial.variant().name()));
    }
    return result;
  }

  /** The child's side. */
  public static void main(String[] args) {
    PrintStream parent = System.out;
    System.setOut(System.err);
    ProcessHandle.current().parent().ifPresent(TrialJvm::dieWith);
    try {
      Trial trial = Json.read(args[1], Trial.class);
      parent.println(Json.write(args[0].equals(RUN) ? trial.run() : trial.recover()));
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      System.err.println(e);
    }
    // Not halt: a profiler writes its recording in a shutdown hook. The actor system has none.
    System.exit(0);
  }

  private static void dieWith(ProcessHandle parent) {
    var unused = parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1));
  }
}
