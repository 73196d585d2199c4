package io.pekkocic;

import io.pekkocic.internal.operations.KeptLine;
import io.pekkocic.internal.operations.PluginOperations;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.records.LineChoice;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * One group's stored lines, as an operator uses them. Nothing here starts or disturbs the group,
 * which may be running in this system or in another. Safe to use from any thread.
 *
 * <p>A stage fails with a {@link CheckpointException} that names the cause.
 */
public final class CheckpointStore {
  private final PluginOperations operations;

  /** A line that the store keeps. Only pekko-cic implements this. */
  public interface Line {
    /** Returns its number, which no other line of the group has. */
    long number();

    /** Returns when the group stored it. */
    Instant storedAt();

    /** Returns its name, if it is kept as a savepoint. */
    Optional<String> savepoint();
  }

  private record Listed(long number, Instant storedAt, Optional<String> savepoint)
      implements Line {}

  private CheckpointStore(PluginOperations operations) {
    this.operations = operations;
  }

  /**
   * Returns the default group's lines in the plugin that the group is set to use.
   *
   * @throws CheckpointException if the configuration under {@code pekko.cic} is wrong
   */
  public static CheckpointStore get(ActorSystem<?> system) {
    return get(system, Names.DEFAULT_GROUP);
  }

  /** As {@link #get(ActorSystem)}, for the named group. */
  public static CheckpointStore get(ActorSystem<?> system, String group) {
    ClassLoader loader = system.dynamicAccess().classLoader();
    StoreSettings store =
        GroupSettings.of(system.settings().config(), Names.checkGroup(group), loader).store();
    return new CheckpointStore(
        new PluginOperations(system, group, store.plugin(), store.timeout()));
  }

  /**
   * Returns the same group's lines in another plugin.
   *
   * @param plugin the config path of a snapshot store plugin
   */
  public CheckpointStore withPlugin(String plugin) {
    return new CheckpointStore(operations.in(Objects.requireNonNull(plugin, "plugin")));
  }

  /**
   * Lists the recent lines, the savepoints and the history, newest first. A line appears once for
   * each of its names, and once with none if it is also kept without one. Its pieces are not read.
   */
  public CompletionStage<List<Line>> lines() {
    return operations
        .lines()
        .thenApply(
            lines ->
                lines.stream()
                    .flatMap(CheckpointStore::listed)
                    .distinct()
                    .sorted(Comparator.comparingLong(Line::number).reversed())
                    .toList());
  }

  /**
   * Makes a savepoint of a line that is already stored, and returns the line's number. For a
   * savepoint of all work so far, use {@link CheckpointGroup#savepoint}.
   *
   * @param line a kept line's number, or another savepoint's name
   * @throws IllegalArgumentException if the name or the line is impossible
   */
  public CompletionStage<Long> savepoint(String name, String line) {
    return operations.save(LineChoice.checkName(name), new LineChoice(line));
  }

  /** Deletes a savepoint. The group's clean-up then frees what only that line needed. */
  public CompletionStage<Done> deleteSavepoint(String name) {
    return operations.deleteSavepoint(Objects.requireNonNull(name, "name"));
  }

  /**
   * Copies one line to a plugin that does not hold the group, reads it back, and returns its
   * number. This store stays as it is. A copy that fails or is killed leaves nothing that the group
   * would start from, and can be run again.
   *
   * <p>A running group may clean a large line up before it has been read. Copy a savepoint then.
   *
   * @param plugin the config path of a snapshot store plugin
   */
  public CompletionStage<Long> copyTo(String plugin, CopyOptions options) {
    return operations.copyTo(withPlugin(plugin).operations, options.line(), options.edits());
  }

  /** Makes a savepoint of the newest line, which must be {@code stored} or a later one. */
  CompletionStage<Long> saveNewest(String name, long stored) {
    return operations.saveNewest(name, stored);
  }

  private static Stream<Line> listed(KeptLine line) {
    return Stream.ofNullable(line.record())
        .map(it -> new Listed(it.number(), it.storedAt(), Optional.ofNullable(line.savepoint())));
  }
}
