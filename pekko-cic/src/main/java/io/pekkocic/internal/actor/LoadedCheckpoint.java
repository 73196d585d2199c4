package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.PendingTable;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.OwnContainers;
import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.group.AskAddress;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.roster.SavedState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a checkpoint has for a behavior's own objects, from its reading until those exist.
 *
 * @param fields the values of the marked fields
 * @param stashed the messages of each stash, by its name
 * @param hosted what a classic actor had besides its fields
 */
record LoadedCheckpoint(
    SavedState saved,
    @Nullable Encoded fields,
    Map<String, List<Object>> stashed,
    List<Host.Part> hosted) {
  static final LoadedCheckpoint NONE =
      new LoadedCheckpoint(SavedState.UNBORN, null, Map.of(), List.of());

  static LoadedCheckpoint read(
      SavedState saved, boolean hasStateClass, ValueConverter values, Relinker relinker)
      throws NotStartedException {
    return new LoadedCheckpoint(
        saved,
        hasStateClass || saved.state() == null ? null : values.resolve(saved.state(), relinker),
        Stashes.load(saved, values, relinker),
        HostedParts.load(saved.items(), values, relinker));
  }

  /** An entity that stops itself is only passivated. Any other actor's next start is a new life. */
  PendingTable.Start startOf(boolean entity) {
    return switch (saved.life()) {
      case RUNNING ->
          saved.context() == null ? PendingTable.Start.RESUMED : PendingTable.Start.RECOVERED;
      case STOPPED -> entity ? PendingTable.Start.RESUMED : PendingTable.Start.FIRST;
      case UNBORN, FINISHED -> PendingTable.Start.FIRST;
    };
  }

  /** Returns the number of the life that goes on, or of a new one. */
  long incarnation() {
    return saved.life() == SavedState.Life.RUNNING && saved.context() != null
        ? saved.context().incarnation()
        : AskAddress.newNumber();
  }

  /** Gives a behavior that has just started its fields, its stashes and its host's parts. */
  void fill(BehaviorState<?> behavior, PendingTable.Start start, ValueConverter values) {
    Anatomy anatomy = behavior.anatomy();
    behavior.beforeFields(saved.items());
    if (fields != null) {
      setFields(fields, anatomy, values);
    }
    if (start != PendingTable.Start.FIRST || !stashed.isEmpty()) {
      Stashes.refill(anatomy, stashed);
    }
    Host host = behavior.host();
    if (host != null && (fields != null || !hosted.isEmpty())) {
      host.restore(hosted);
    } else if (!hosted.isEmpty()) {
      throw new CheckpointException(
          "It has the stash or the behavior of a classic actor. Start it as one again, or drop the state with CheckpointGroup.forget.");
    }
  }

  private void setFields(Encoded state, Anatomy anatomy, ValueConverter values) {
    Object holder = anatomy.stateHolder();
    if (holder == null) {
      throw new CheckpointException(
          "It has stored state, and no @Saved field to take it. Mark its fields, or drop the state with CheckpointGroup.forget.");
    }
    OwnContainers own =
        saved.context() == null ? new OwnContainers(holder, anatomy.savedFields()) : null;
    values.restoreFields(state, holder, anatomy.savedFields());
    if (own != null) {
      own.refill();
    }
  }
}
