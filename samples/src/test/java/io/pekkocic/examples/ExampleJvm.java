package io.pekkocic.examples;

import io.pekkocic.tools.process.ChildJvm;
import io.pekkocic.tools.process.Parent;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;

/** An example's {@code Main} in a JVM of its own, so that it can be killed. */
public final class ExampleJvm implements AutoCloseable {
  private final ChildJvm child;

  private record Line(String text) {}

  ExampleJvm(String example, Path store) throws IOException {
    child =
        ChildJvm.start(
            example,
            ExampleJvm.class,
            "-Dexample=" + example,
            "-Dpekko.cic.file-store.dir=" + store,
            // On a busy machine, a new JVM can need more than the usual five seconds.
            "-Dpekko.logger-startup-timeout=60s",
            // Many lines, so that kills find the actors in many different states.
            "-Dpekko.cic.checkpoint.interval=20ms",
            "-Dpekko.cic.commit.interval=20ms");
  }

  /** Waits for the next line that the example prints, and throws if it ends first. */
  String nextLine() throws IOException {
    return child.receive(Line.class).text();
  }

  /** Sends SIGKILL, and waits until the process is gone. */
  void kill() {
    child.kill();
  }

  @Override
  public void close() {
    kill();
  }

  /** The child's side. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Parent parent = Parent.connect();
    System.setOut(
        new PrintStream(System.err) {
          @Override
          public void println(Object line) {
            println(String.valueOf(line));
          }

          @Override
          public void println(String line) {
            parent.send(new Line(line));
          }
        });
    Class.forName("io.pekkocic.examples." + System.getProperty("example") + ".Main")
        .getMethod("main", String[].class)
        .invoke(null, (Object) args);
  }
}
