package io.pekkocic.tools.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.tools.report.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A JVM with this one's class path. The two exchange records as lines of JSON, and the child's side
 * is {@link Parent}.
 */
public final class ChildJvm {
  // Where there is no setsid, the child can at least ignore the terminal's signals.
  private static final String OUT_OF_REACH =
      "command -v setsid >/dev/null && exec setsid \"$@\"; trap '' INT HUP; exec \"$@\"";

  private final String name;
  private final Process process;
  private final BufferedReader from;
  private final PrintStream to;

  private ChildJvm(String name, List<String> command) throws IOException {
    this.name = name;
    process = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    from = process.inputReader(UTF_8);
    to = new PrintStream(process.getOutputStream(), true, UTF_8);
  }

  /** Starts a JVM, which error messages call {@code name}. */
  public static ChildJvm start(String name, Class<?> main, String... options) throws IOException {
    return new ChildJvm(name, java(main, options));
  }

  /** Starts a JVM that signals to this one's process group do not reach, so it can clean up. */
  public static ChildJvm startApart(String name, Class<?> main, String... options)
      throws IOException {
    List<String> command = new ArrayList<>(List.of("sh", "-c", OUT_OF_REACH, "sh"));
    command.addAll(java(main, options));
    return new ChildJvm(name, command);
  }

  private static List<String> java(Class<?> main, String... options) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-XX:TieredStopAtLevel=1");
    command.add("-XX:-UsePerfData"); // A killed JVM would leave that file behind.
    command.add("-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    return command;
  }

  /** Sends a record. If the child has ended, the next {@link #receive} says so. */
  public void send(Record message) {
    to.println(Json.write(message));
  }

  /** Waits for the child's next record, and throws if the child ends first. */
  public <R extends Record> R receive(Class<R> type) throws IOException {
    for (String line = from.readLine(); line != null; line = from.readLine()) {
      // The JVM itself prints warnings here, and a kill may cut a line short.
      if (line.startsWith("{") && line.endsWith("}")) {
        return Json.read(line, type);
      }
    }
    throw new IOException(
        name + " ended early, with status " + process.onExit().join().exitValue() + ".");
  }

  /** Stops the child where it is, until the pause is closed. Close that before a {@link #kill}. */
  public Pause pause() throws IOException {
    return new Pause(name, process.pid());
  }

  /** Sends SIGKILL, and waits until the process is gone. */
  public void kill() {
    // Through the handle, which leaves the pipes open for a thread that is reading.
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  /** Lets the child act as if this JVM had died, and waits until it has ended. */
  public void abandon() {
    to.close();
    process.onExit().join();
  }
}
