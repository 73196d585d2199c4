package io.pekkocic.samples.bank;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.samples.report.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A bank in a JVM of its own, so that it can be killed. The child reports in lines of JSON. */
public final class BankJvm implements AutoCloseable {
  private final Process process;
  private volatile boolean killed;

  private record Order(Design design, BankSettings settings, String dir) {}

  private record Report(@Nullable Progress progress, @Nullable BankResult result) {}

  /** Starts a bank that keeps its state in {@code dir}. */
  public BankJvm(Design design, BankSettings settings, Path dir) throws IOException {
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData", // A killed JVM would leave that file behind.
                "-cp",
                System.getProperty("java.class.path"),
                BankJvm.class.getName(),
                Json.write(new Order(design, settings, dir.toString())))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
  }

  /**
   * Follows the bank to its end, or until {@code killWhen} accepts its progress or another thread
   * closes it.
   *
   * @return how the bank ended, or nothing if it was killed
   */
  public Optional<BankResult> follow(Predicate<Progress> killWhen) throws IOException {
    try (BufferedReader reports = process.inputReader(UTF_8)) {
      for (String line = reports.readLine(); line != null; line = reports.readLine()) {
        if (killed || !line.startsWith("{")) {
          continue; // A kill may cut a line short, and the JVM itself prints warnings here.
        }
        Report report = Json.read(line, Report.class);
        if (report.result() != null) {
          return Optional.of(report.result());
        }
        if (report.progress() != null && killWhen.test(report.progress())) {
          close();
        }
      }
    }
    if (killed) {
      return Optional.empty();
    }
    throw new IOException(
        "The bank's JVM ended early, with status " + process.onExit().join().exitValue() + ".");
  }

  /** Sends SIGKILL, and waits until the process is gone. */
  @Override
  public void close() {
    killed = true;
    // Through the handle, which leaves the pipes open for a thread that is reading.
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  /** The child's side. */
  public static void main(String[] args) {
    PrintStream parent = System.out;
    System.setOut(System.err);
    Thread watcher = new Thread(BankJvm::dieWithParent, "parent-watcher");
    watcher.setDaemon(true);
    watcher.start();
    Order order = Json.read(args[0], Order.class);
    BankResult result =
        order
            .design()
            .run(
                order.settings(),
                Path.of(order.dir()),
                progress -> parent.println(Json.write(new Report(progress, null))));
    parent.println(Json.write(new Report(null, result)));
  }

  /** Standard input ends when the parent does, however it dies. */
  private static void dieWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException e) {
      System.err.println("Lost the parent process: " + e.getMessage());
    }
    Runtime.getRuntime().halt(1);
  }
}
