package io.pekkocic.tools.postgres;

import io.pekkocic.tools.process.ChildJvm;
import io.pekkocic.tools.process.Directories;
import io.pekkocic.tools.process.Parent;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;

/**
 * A {@link LocalPostgres} in a temporary directory. PostgreSQL outlives whoever starts it, so a
 * small JVM looks after it, and stops it and removes its files even if this JVM gets SIGKILL.
 */
public final class PostgresJvm implements AutoCloseable {
  private static final String PREFIX = "cic.postgres.prefix";

  private final ChildJvm child;

  private record Started(String url) {}

  /** Starts the server, in a directory whose name begins with {@code prefix}. */
  public PostgresJvm(String prefix) throws IOException {
    child =
        ChildJvm.startApart("PostgreSQL's JVM", PostgresJvm.class, "-D" + PREFIX + "=" + prefix);
  }

  /** Waits for the server, and returns its JDBC URL. Call it once. */
  public String awaitUrl() throws IOException {
    return child.receive(Started.class).url();
  }

  /** Returns when the server and its files are gone. */
  @Override
  public void close() {
    child.abandon();
  }

  /** The child's side. */
  public static void main(String[] args) throws InterruptedException {
    CountDownLatch parentGone = new CountDownLatch(1);
    Parent parent = Parent.connect(parentGone::countDown);
    try {
      serve(parent, parentGone);
    } catch (IOException | IllegalStateException e) {
      System.err.println("Cannot run PostgreSQL: " + e);
      System.exit(1);
    }
  }

  private static void serve(Parent parent, CountDownLatch parentGone)
      throws IOException, InterruptedException {
    Path directory = Files.createTempDirectory(System.getProperty(PREFIX));
    try (LocalPostgres postgres = LocalPostgres.start(directory)) {
      parent.send(new Started(postgres.url()));
      parentGone.await();
    } finally {
      Directories.remove(directory);
    }
  }
}
