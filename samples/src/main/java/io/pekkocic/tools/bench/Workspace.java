package io.pekkocic.tools.bench;

import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A temporary directory, and a database once one is needed. An interrupt removes them too. */
public final class Workspace implements AutoCloseable {
  private final Path directory;
  private final Thread onInterrupt = new Thread(this::cleanUpAfterInterrupt, "bench-clean-up");
  private @Nullable LocalPostgres postgres;

  /** Creates the directory. */
  public Workspace() throws IOException {
    directory = Files.createTempDirectory("cic-bench");
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  Storage files() {
    return new Storage(directory.resolve("lines").toString(), null);
  }

  /** Returns the database, which starts at the first call. */
  public synchronized Storage database() throws IOException {
    if (postgres == null) {
      postgres = LocalPostgres.start(directory.resolve("postgres"));
    }
    return new Storage(files().directory(), postgres.url());
  }

  @Override
  public void close() throws IOException {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException alreadyExiting) {
      // The hook is running, and finds nothing left to do.
    }
  }

  private synchronized void cleanUp() throws IOException {
    if (postgres != null) {
      postgres.close();
      postgres = null;
      // On an interrupt, the server's own hook may be stopping it at this moment.
      Path running = directory.resolve("postgres").resolve("postmaster.pid");
      Await.within(Duration.ofSeconds(10), () -> !Files.exists(running));
    }
    Storage.delete(directory);
  }

  private void cleanUpAfterInterrupt() {
    TrialJvm.stopRunning();
    try {
      cleanUp();
    } catch (IOException e) {
      System.err.println("Cannot remove " + directory + ": " + e.getMessage());
    }
  }
}
