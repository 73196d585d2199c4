package io.pekkocic.internal.store.files;

import io.pekkocic.CheckpointException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps all other writers out of a directory. The operating system frees it if the JVM dies. */
final class DirectoryLock implements Closeable {
  static final String FILE = "lock";

  private final String claim;
  private final FileChannel channel;
  private final Path file;
  private final @Nullable Object fileKey;

  private DirectoryLock(String claim, FileChannel channel, Path file) {
    this.claim = claim;
    this.channel = channel;
    this.file = file;
    this.fileKey = keyOf(file);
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
      return new DirectoryLock(claim, lockedChannel(real), real.resolve(FILE));
    } catch (IOException | RuntimeException e) {
      System.clearProperty(claim);
      throw e;
    }
  }

  /** False once the locked file has been deleted or replaced, since it then keeps nobody out. */
  boolean isInPlace() {
    return Objects.equals(keyOf(file), fileKey);
  }

  /** Null if the file is missing, and on a system that has no such keys. */
  private static @Nullable Object keyOf(Path file) {
    try {
      return Files.readAttributes(file, BasicFileAttributes.class).fileKey();
    } catch (IOException missing) {
      return null;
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
            directory.resolve(FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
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
