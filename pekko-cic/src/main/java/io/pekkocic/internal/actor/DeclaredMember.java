package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.children.Children;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** All that {@code Checkpointed.member} saves: the declared state, one stash and the children. */
final class DeclaredMember<T> extends DeclaredState<T> {
  private List<Object> restoredStash = List.of();
  private @Nullable StashBuffer<?> stash;

  DeclaredMember(MemberParts parts, Definition<T> definition, ActorContext<T> context) {
    super(parts, definition, context);
  }

  @Override
  public ActorContext<T> context() {
    return realContext();
  }

  @Override
  @SuppressWarnings("unchecked") // It held these very messages when they were saved.
  public <M> void savesStash(StashBuffer<M> buffer) {
    checkThread("savesStash");
    if (buffer == stash) {
      return;
    }
    if (stash != null && parts.tracker().work() != null) {
      throw new CheckpointException(
          parts.self() + " has a saved stash already, and can have only one.");
    }
    stash = buffer;
    buffer.clear();
    restoredStash.forEach(message -> buffer.stash((M) message));
    restoredStash = List.of();
  }

  @Override
  public boolean restoreChildren(SavedState saved) throws NotStartedException {
    Children children = parts.children();
    return children.restore(
        context(),
        saved.children(),
        parts.reader(),
        outsider -> false,
        missing -> missing.forEach((name, child) -> children.spawnAsTold(context(), name, child)));
  }

  @Override
  public void load(SavedState saved) throws NotStartedException {
    if (saved.context() != null && Stashes.anyIn(saved.context().items())) {
      throw new CheckpointException(
          "It has messages that it stashed under Checkpointed.actor. Start it that way again.");
    }
    ConsistentReading.read(Relinker.NONE, relinker -> load(saved, relinker));
  }

  private void load(SavedState saved, Relinker relinker) throws NotStartedException {
    loadState(saved.state(), relinker);
    stash = null;
    List<Object> stashed = new ArrayList<>();
    for (SavedValue message : saved.stash()) {
      stashed.add(Group.of(parts.self()).values().restore(message, relinker));
    }
    restoredStash = stashed.isEmpty() ? List.of() : stashed;
  }

  @Override
  public Behavior<T> start(Supplier<Behavior<T>> factory) {
    return factory.get();
  }

  /** Refuses a member that has started without saying how to save all that it had. */
  @Override
  public void started() {
    checkDeclared();
    if (!restoredStash.isEmpty()) {
      throw new CheckpointException(
          "It has %d stashed messages, and must call member.savesStash while it starts."
              .formatted(restoredStash.size()));
    }
  }

  /** Only an actor that has since become a plain member can get an answer to an ask of ours. */
  @Override
  public @Nullable Object translate(Object event) {
    return event instanceof Terminated ? event : null;
  }

  @Override
  public Collection<StashBuffer<?>> stashes() {
    return stash == null ? List.of() : List.of(stash);
  }

  @Override
  public SavedState save(SavedState.Life life) {
    List<SavedState.Child> children = parts.saveChildren();
    if (life == SavedState.Life.FINISHED) {
      return new SavedState(life, null, List.of(), children, null);
    }
    SavedValue.Taken saved = saveDeclared();
    if (saved == null) {
      SavedState before = parts.tracker().lastSaved();
      return new SavedState(life, before.state(), before.stash(), children, null);
    }
    List<SavedValue> stashed = stash == null ? List.of() : Stashes.save(stash, parts.self());
    checkSize(saved, stashed.isEmpty() ? 0 : SavedValue.sizeOf(stashed));
    return new SavedState(life, saved, stashed, children, null);
  }
}
