package io.pekkocic.internal.store.files;

import io.pekkocic.CheckpointException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps all other writers out of a directory. The operating system frees it if the JVM dies. */
final class DirectoryLock implements Closeable {
  private final String claim;
  private final FileChannel channel;

  private DirectoryLock(String claim, FileChannel channel) {
    this.claim = claim;
    this.channel = channel;
  }

  static DirectoryLock acquire(Path directory) throws IOException {
    Path real = directory.toRealPath();
    // Closing any channel to a file frees the whole process's lock on it, so a second system in
    // this JVM must not even open it. System properties are shared by all class loaders.
    String claim = "io.pekkocic.locked." + real;
    if (System.getProperties().putIfAbsent(claim, "true") != null) {
      throw inUse(real, "actor system");
    }
    try {
      return new DirectoryLock(claim, lockedChannel(real));
    } catch (IOException | RuntimeException e) {
      System.clearProperty(claim);
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      System.clearProperty(claim);
    }
  }

  private static FileChannel lockedChannel(Path directory) throws IOException {
    FileChannel channel =
        FileChannel.open(
            directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (channel.tryLock() == null) {
        throw inUse(directory, "process");
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static CheckpointException inUse(Path directory, String holder) {
    return new CheckpointException(
        ("The store directory %s is in use by another %s. Stop that one, or set"
                + " pekko.cic.file-store.dir to another directory.")
            .formatted(directory, holder));
  }
}
