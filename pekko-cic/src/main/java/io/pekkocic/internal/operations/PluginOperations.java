package io.pekkocic.internal.operations;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.CheckedPlugin;
import io.pekkocic.internal.store.plugin.PluginSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.internal.store.records.Pins;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * The operations on one group's lines in a snapshot store plugin. Each gets a thread of its own.
 */
public final class PluginOperations {
  private static final long HELD_BYTES = 32 << 20;
  private static final int COPY_ATTEMPTS = 3;

  private final ActorSystem<?> system;
  private final String group;
  private final Streams streams;
  private final PluginSnapshots plugin;
  private final Duration timeout;

  private interface Operation<T> {
    T on(Snapshots store) throws IOException;
  }

  /** The {@code timeout} is for one read or write of a plugin. */
  public PluginOperations(ActorSystem<?> system, String group, String plugin, Duration timeout) {
    this.system = system;
    this.group = group;
    this.streams = Streams.of(group);
    this.plugin = new PluginSnapshots(system.classicSystem(), plugin, timeout);
    this.timeout = timeout;
  }

  /** Returns the operations on the same group in another plugin. */
  public PluginOperations in(String otherPlugin) {
    return new PluginOperations(system, group, otherPlugin, timeout);
  }

  public CompletionStage<List<KeptLine>> lines() {
    return run(
        "list the lines", store -> StoredGroup.read(new CachedPieces(store, 0), streams).lines());
  }

  /** Makes a savepoint of the newest line, which must be {@code stored} or a later one. */
  public CompletionStage<Long> saveNewest(String name, long stored) {
    return run(
        "take a savepoint",
        store -> {
          long line = pins(store).take(name, Optional.empty()).number();
          if (line < stored) {
            pins(store).delete(name);
            throw new IOException("line " + stored + " is damaged or missing");
          }
          return line;
        });
  }

  public CompletionStage<Long> save(String name, LineChoice line) {
    return run("take a savepoint", store -> pins(store).take(name, Optional.of(line)).number());
  }

  public CompletionStage<Done> deleteSavepoint(String name) {
    return run(
        "delete a savepoint",
        store -> {
          pins(store).delete(name);
          return Done.getInstance();
        });
  }

  /** Copies the chosen line, or else the newest, and returns its number. */
  public CompletionStage<Long> copyTo(
      PluginOperations target, Optional<LineChoice> choice, LineEdits edits) {
    return run(
        "copy a line to " + target.plugin.description(),
        store -> {
          for (int attempt = 1; ; attempt++) {
            try {
              StoredGroup source = StoredGroup.read(new CachedPieces(store, HELD_BYTES), streams);
              if (source.lines().isEmpty()) {
                throw new IOException("it has no line there");
              }
              return target.take(
                  LineCopy.of(source, source.choose(choice), edits, Progress.UNHEARD));
            } catch (StoredGroup.LineRetiredException e) {
              if (attempt == COPY_ATTEMPTS) {
                throw e;
              }
            }
          }
        });
  }

  private long take(LineCopy copy) throws IOException {
    StoreTuning tuning = plugin.isFileStore() ? StoreTuning.DEFAULT : StoreTuning.SHARED;
    return LineCopy.write(List.of(copy), open(), plugin.description(), tuning).get(0).line();
  }

  private Pins pins(Snapshots store) {
    return new Pins(store, streams, subject());
  }

  private Snapshots open() throws IOException {
    Snapshots store = CheckedPlugin.around(plugin, streams.probes());
    store.requireUsable();
    return store;
  }

  private <T> CompletionStage<T> run(String what, Operation<T> operation) {
    return CompletableFuture.supplyAsync(
        () -> {
          try {
            return operation.on(open());
          } catch (IOException e) {
            throw new CheckpointException(
                "Cannot %s for %s: %s".formatted(what, subject(), e.getMessage()), e);
          }
        },
        task -> StoreThreads.named("pekko-cic-operation").newThread(task).start());
  }

  private String subject() {
    return "group '" + group + "' (store " + plugin.description() + ")";
  }
}
