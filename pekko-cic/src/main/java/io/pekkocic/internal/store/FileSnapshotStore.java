package io.pekkocic.internal.store;

import com.typesafe.config.Config;
import io.pekkocic.internal.store.files.SnapshotDirectory;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.ExecutionContexts;
import org.apache.pekko.dispatch.Futures;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.apache.pekko.persistence.snapshot.japi.SnapshotStore;
import org.jspecify.annotations.Nullable;
import scala.concurrent.ExecutionContext;
import scala.concurrent.Future;

/**
 * The plugin {@code pekko.cic.file-store}. It serves pekko-cic alone: snapshots are bytes, and of
 * the selection criteria only the highest sequence number counts.
 */
public final class FileSnapshotStore extends SnapshotStore {
  private static final int THREADS = 8;
  private static final int STOP_SECONDS = 10;

  private final Path path;
  // Its own threads, so that the lock can outlast the last write.
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, StoreThreads.named("pekko-cic-file-store"));
  private final ExecutionContext io = ExecutionContexts.fromExecutor(threads);
  private @Nullable SnapshotDirectory directory;
  private boolean wasOpen;

  private interface Read<T> {
    T from(SnapshotDirectory directory) throws IOException;
  }

  private interface Change {
    void to(SnapshotDirectory directory) throws IOException;
  }

  /** Called by Pekko with the plugin's config. */
  public FileSnapshotStore(Config config) {
    path = Path.of(config.getString("dir"));
  }

  @Override
  public Future<Optional<SelectedSnapshot>> doLoadAsync(
      String stream, SnapshotSelectionCriteria criteria) {
    return read(d -> d.floor(stream, criteria.maxSequenceNr()).map(FileSnapshotStore::selected));
  }

  @Override
  public Future<Void> doSaveAsync(SnapshotMetadata metadata, Object bytes) {
    return change(
        d -> d.save(new Snapshot(metadata.persistenceId(), metadata.sequenceNr(), (byte[]) bytes)));
  }

  @Override
  public Future<Void> doDeleteAsync(SnapshotMetadata metadata) {
    return change(d -> d.delete(metadata.persistenceId(), metadata.sequenceNr()));
  }

  @Override
  public Future<Void> doDeleteAsync(String stream, SnapshotSelectionCriteria criteria) {
    return change(d -> d.deleteUpTo(stream, criteria.maxSequenceNr()));
  }

  @Override
  public void postStop() throws IOException, InterruptedException {
    threads.shutdown();
    try {
      var unused = threads.awaitTermination(STOP_SECONDS, TimeUnit.SECONDS);
    } finally {
      closeDirectory();
    }
  }

  private static SelectedSnapshot selected(Snapshot snapshot) {
    var metadata = new SnapshotMetadata(snapshot.stream(), snapshot.key(), 0L);
    return SelectedSnapshot.create(metadata, snapshot.bytes());
  }

  private <T> Future<T> read(Read<T> read) {
    return Futures.future(() -> read.from(directory()), io);
  }

  private Future<Void> change(Change change) {
    return Futures.future(
        () -> {
          change.to(directory());
          return null;
        },
        io);
  }

  /** Opens at first use, so that a refusal reaches the caller rather than stopping this actor. */
  private synchronized SnapshotDirectory directory() throws IOException {
    if (directory != null && !directory.isLocked()) {
      directory.close();
      directory = null;
    }
    if (directory == null) {
      if (wasOpen && !Files.isDirectory(path)) {
        throw new NoSuchFileException(path.toString(), null, "the store's directory has gone");
      }
      directory = SnapshotDirectory.open(path);
      wasOpen = true;
    }
    return directory;
  }

  private synchronized void closeDirectory() throws IOException {
    if (directory != null) {
      directory.close();
    }
  }
}
