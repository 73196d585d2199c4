package io.pekkocic.tools.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;

/** Holds a child still with SIGSTOP, until this is closed or this JVM dies. */
public final class Pause implements AutoCloseable {
  // A stopped child cannot notice that its parent has gone, so a shell does that for it.
  private static final String HOLD =
      "trap '' INT HUP TERM PIPE; kill -STOP \"$1\" || exit; echo; read -r _; kill -CONT \"$1\"";

  private final Process shell;

  Pause(String name, long pid) throws IOException {
    shell =
        new ProcessBuilder("sh", "-c", HOLD, "sh", String.valueOf(pid))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader output = shell.inputReader(UTF_8)) {
      if (output.readLine() == null) {
        throw new IOException(name + " could not be paused.");
      }
    }
  }

  @Override
  public void close() throws IOException {
    shell.getOutputStream().close();
    shell.onExit().join();
  }
}
