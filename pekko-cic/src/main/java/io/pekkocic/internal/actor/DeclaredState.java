package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.IntervalWork;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.SavedState;
import io.pekkocic.internal.group.SavedValue;
import io.pekkocic.internal.mailbox.CurrentMember;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The state that a member declares through {@code Member}, and nothing else. This is all that
 * {@code Checkpointed.member} saves.
 */
final class DeclaredState<T> implements Recovery<T>, MemberHandle {
  private final MemberParts parts;
  private final MemberRecord self;
  private final Definition<T> definition;
  private final ActorContext<T> context;

  private @Nullable Object restored;
  private List<Object> restoredStash = List.of();
  private @Nullable Supplier<?> state;
  private @Nullable StashBuffer<?> stash;
  private boolean finished;

  DeclaredState(MemberParts parts, Definition<T> definition, ActorContext<T> context) {
    this.parts = parts;
    this.self = parts.self();
    this.definition = definition;
    this.context = context;
  }

  @Override
  public ActorContext<T> context() {
    return context;
  }

  @Override
  public MemberHandle handle() {
    return this;
  }

  @Override
  public String id() {
    return definition.id() != null ? definition.id() : self.id();
  }

  @Override
  public @Nullable Object restored() {
    return restored;
  }

  @Override
  public void saves(Supplier<?> state) {
    checkThread("saves");
    this.state = state;
  }

  @Override
  @SuppressWarnings("unchecked") // It held these very messages when they were saved.
  public <M> void savesStash(StashBuffer<M> buffer) {
    checkThread("savesStash");
    if (buffer == stash) {
      return;
    }
    if (stash != null && parts.tracker().work() != null) {
      throw new CheckpointException(self + " has a saved stash already, and can have only one.");
    }
    stash = buffer;
    buffer.clear();
    restoredStash.forEach(message -> buffer.stash((M) message));
    restoredStash = List.of();
  }

  @Override
  public void checkpoint() {
    checkThread("checkpoint");
    parts.pacer().request();
  }

  @Override
  public void afterCommit(Runnable action) {
    checkThread("afterCommit");
    IntervalWork work = parts.tracker().work();
    if (work != null) {
      work.hold(action);
      if (!parts.reader().hasNext()) {
        parts.pacer().requestIfCheap();
      }
    }
  }

  @Override
  public <M> void tellAfterCommit(RecipientRef<M> recipient, M message) {
    afterCommit(() -> recipient.tell(message));
  }

  @Override
  public <B> Behavior<B> finished() {
    checkThread("finished");
    finished = true;
    return Behaviors.stopped();
  }

  void checkThread(String method) {
    if (CurrentMember.ofThisThread().sender() != parts.sender()) {
      throw new IllegalStateException(
          "Only %s itself may call %s, while it starts or handles a message. From a future, use pipeToSelf."
              .formatted(self, method));
    }
  }

  @Override
  public boolean restoreChildren(SavedState saved) throws NotStartedException {
    Children children = parts.children();
    return children.restore(
        context,
        saved.children(),
        parts.reader(),
        outsider -> false,
        missing -> missing.forEach((name, child) -> children.spawnAsTold(context, name, child)));
  }

  @Override
  public void load(SavedState saved) throws NotStartedException {
    if (saved.context() != null && Stashes.anyIn(saved.context().items())) {
      throw new CheckpointException(
          "It has messages that it stashed under Checkpointed.actor. Start it that way again.");
    }
    loadState(saved.state(), Relinker.NONE);
    List<Object> stashed = new ArrayList<>();
    for (SavedValue message : saved.stash()) {
      stashed.add(self.group().values().restore(message, Relinker.NONE));
    }
    restoredStash = stashed.isEmpty() ? List.of() : stashed;
  }

  void loadState(@Nullable SavedValue saved, Relinker relinker) throws NotStartedException {
    Class<?> stateClass = definition.stateClass();
    Object value = saved == null ? null : self.group().values().restore(saved, relinker);
    if (value != null && (stateClass == null || !stateClass.isInstance(value))) {
      throw new CheckpointException(
          "Its stored state is a %s, but it expects %s. Add a Jackson migration, or drop the state with CheckpointGroup.forget."
              .formatted(
                  value.getClass().getName(), stateClass == null ? "none" : stateClass.getName()));
    }
    restored = value;
    state = null;
    stash = null;
    finished = false;
  }

  @Override
  public Behavior<T> start(Supplier<Behavior<T>> factory) {
    return factory.get();
  }

  /** Refuses a member that has started without saying how to save all that it had. */
  @Override
  public void started() {
    if (definition.stateClass() != null && state == null) {
      throw new CheckpointException("It must call member.saves while it starts.");
    }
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
  public boolean finish() {
    return finished || definition.isStateless() || self.parent() != null;
  }

  @Override
  public SavedState save(SavedState.Life life) {
    List<SavedState.Child> children = parts.children().save();
    SavedState before = parts.tracker().lastSaved();
    if (life == SavedState.Life.FINISHED) {
      return new SavedState(life, null, List.of(), children, null);
    }
    SavedValue.Taken saved = saveState();
    if (saved == null) {
      return new SavedState(life, before.state(), before.stash(), children, null);
    }
    List<SavedValue> stashed = stash == null ? List.of() : Stashes.save(stash, self);
    checkSize(saved, SavedValue.sizeOf(stashed));
    return new SavedState(life, saved, stashed, children, null);
  }

  @Override
  public @Nullable Object declaredState() {
    return state == null ? null : state.get();
  }

  /** Returns null if the member has not said how to get its state. */
  SavedValue.@Nullable Taken saveState() {
    if (state == null) {
      return null;
    }
    Object value = state.get();
    if (value == null) {
      throw new CheckpointException("The supplier given to member.saves returned null.");
    }
    return self.group().values().save(value, self.isStrict());
  }

  /** Refuses a checkpoint that is too large, and paces the next by this one's size. */
  void checkSize(SavedValue.@Nullable Taken saved, long otherBytes) {
    long bytes = otherBytes + (saved == null ? 0 : saved.size());
    long limit = self.group().settings().maxStateBytes();
    if (bytes > limit) {
      String what =
          saved == null || saved.value().manifest().isEmpty() ? "state" : saved.value().manifest();
      throw new CheckpointException(
          "Its %s takes %d bytes, and pekko.cic.limits.state-size allows %d. Raise it, or split the member."
              .formatted(what, bytes, limit));
    }
    parts.pacer().stateMeasures(bytes);
  }
}
