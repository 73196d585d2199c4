package io.pekkocic.internal.store.plugin;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.pattern.Patterns;
import org.apache.pekko.persistence.DeleteSnapshotFailure;
import org.apache.pekko.persistence.DeleteSnapshotsFailure;
import org.apache.pekko.persistence.Persistence;
import org.apache.pekko.persistence.SaveSnapshotFailure;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotProtocol;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.jspecify.annotations.Nullable;

/**
 * Talks to a snapshot store plugin. Pekko's public way to one needs a journal and an actor per
 * persistence id, so this class, and no other, uses the internal {@code SnapshotProtocol} and
 * {@code Persistence.snapshotStoreFor}.
 */
public final class PluginSnapshots implements Snapshots {
  private final ActorSystem system;
  private final String pluginId;
  private final Duration timeout;
  private volatile @Nullable ActorRef plugin;

  public PluginSnapshots(ActorSystem system, String pluginId, Duration timeout) {
    this.system = system;
    this.pluginId = pluginId;
    this.timeout = timeout;
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    return load(stream, 0, key);
  }

  /** Returns what the plugin takes for the latest within these bounds. It may ignore the lower. */
  Optional<Snapshot> load(String stream, long lowest, long key) throws IOException {
    var result =
        (SnapshotProtocol.LoadSnapshotResult)
            ask(new SnapshotProtocol.LoadSnapshot(stream, between(lowest, key), key));
    if (result.snapshot().isEmpty()) {
      return Optional.empty();
    }
    SelectedSnapshot found = result.snapshot().get();
    long foundKey = found.metadata().sequenceNr();
    if (foundKey > key) {
      throw new CheckpointException(
          "The plugin %s ignores the upper bound of a load. Set pekko.cic.store.plugin to another."
              .formatted(pluginId));
    }
    // Anything but bytes is not ours, and fails the checks as an empty snapshot does.
    byte[] bytes = found.snapshot() instanceof byte[] ours ? ours : new byte[0];
    return Optional.of(new Snapshot(stream, foundKey, bytes));
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    var metadata = new SnapshotMetadata(snapshot.stream(), snapshot.key(), 0L);
    ask(new SnapshotProtocol.SaveSnapshot(metadata, snapshot.bytes()));
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    ask(new SnapshotProtocol.DeleteSnapshot(new SnapshotMetadata(stream, key, 0L)));
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    ask(new SnapshotProtocol.DeleteSnapshots(stream, between(0, key)));
  }

  /** The plugin's config path, and its directory if it has one. */
  public String description() {
    return settings().description();
  }

  public boolean isFileStore() {
    return settings().isFileStore();
  }

  String id() {
    return pluginId;
  }

  PluginSettings settings() {
    return new PluginSettings(system.settings().config(), pluginId);
  }

  /** There is always an upper bound: without one, DynamoDB's plugin goes by timestamps. */
  private static SnapshotSelectionCriteria between(long lowest, long key) {
    return SnapshotSelectionCriteria.create(
        Math.min(key, Long.MAX_VALUE - 1), Long.MAX_VALUE, lowest, 0);
  }

  private Object ask(Object request) throws IOException {
    Object reply;
    try {
      reply = StoreThreads.await(Patterns.ask(plugin(), request, timeout).toCompletableFuture());
    } catch (IllegalStateException systemHasStopped) {
      throw new IOException(systemHasStopped);
    }
    Throwable failure = failureIn(reply);
    if (failure != null) {
      throw StoreThreads.rethrown(failure);
    }
    return reply;
  }

  private static @Nullable Throwable failureIn(Object reply) {
    if (reply instanceof SnapshotProtocol.LoadSnapshotFailed failed) {
      return failed.cause();
    } else if (reply instanceof SaveSnapshotFailure failed) {
      return failed.cause();
    } else if (reply instanceof DeleteSnapshotFailure failed) {
      return failed.cause();
    } else if (reply instanceof DeleteSnapshotsFailure failed) {
      return failed.cause();
    }
    return null;
  }

  private ActorRef plugin() {
    ActorRef started = plugin;
    if (started == null) {
      started = start();
      plugin = started;
    }
    return started;
  }

  private ActorRef start() {
    try {
      return Persistence.get(system).snapshotStoreFor(pluginId, ConfigFactory.empty());
    } catch (IllegalStateException systemIsStopping) {
      throw systemIsStopping;
    } catch (Exception e) { // Scala also throws ClassNotFoundException, undeclared.
      throw new CheckpointException(
          ("The snapshot store plugin '%s' cannot start (%s). Set pekko.cic.store.plugin to the"
                  + " config path of a plugin that is on the class path.")
              .formatted(pluginId, e),
          e);
    }
  }
}
