package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.SavedValue;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.jspecify.annotations.Nullable;

/** The state that a member declares through {@code Member}, and its other calls on that. */
abstract class DeclaredState<T> implements Recovery<T>, MemberHandle {
  final MemberParts parts;
  final boolean hasStateClass;
  private final ActorContext<T> real;
  private Definition<T> definition;
  private @Nullable Object restored;
  private @Nullable Supplier<?> state;
  private boolean finished;

  DeclaredState(MemberParts parts, Definition<T> definition, ActorContext<T> real) {
    this.parts = parts;
    this.definition = definition;
    this.real = real;
    hasStateClass = definition.stateClass() != null;
  }

  @Override
  public Definition<T> definition() {
    return definition;
  }

  @Override
  public void redefine(Definition<T> again) {
    definition = again;
  }

  @Override
  public ActorContext<T> realContext() {
    return real;
  }

  @Override
  public MemberHandle handle() {
    return this;
  }

  @Override
  public String id() {
    return definition.id() != null ? definition.id() : parts.self().id();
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
              .formatted(parts.self(), method));
    }
  }

  void loadState(@Nullable SavedValue saved, Relinker relinker) throws NotStartedException {
    Class<?> stateClass = definition.stateClass();
    Object value = saved == null ? null : Group.of(parts.self()).values().restore(saved, relinker);
    if (value != null && (stateClass == null || !stateClass.isInstance(value))) {
      throw new CheckpointException(
          "Its stored state is a %s, but it expects %s. Add a Jackson migration, or drop the state with CheckpointGroup.forget."
              .formatted(
                  value.getClass().getName(), stateClass == null ? "none" : stateClass.getName()));
    }
    restored = value;
    state = null;
    finished = false;
  }

  /** Refuses a member that has started without saying how to save its state. */
  void checkDeclared() {
    if (hasStateClass && state == null) {
      throw new CheckpointException("It must call member.saves while it starts.");
    }
  }

  @Override
  public boolean finish() {
    return finished || definition.isStateless() || parts.self().parent() != null;
  }

  @Override
  public @Nullable Object declaredState() {
    return state == null ? null : state.get();
  }

  /** Returns null if the member has not said how to get its state. */
  SavedValue.@Nullable Taken saveDeclared() {
    if (state == null) {
      return null;
    }
    Object value = state.get();
    if (value == null) {
      throw new CheckpointException("The supplier given to member.saves returned null.");
    }
    return Group.of(parts.self()).values().save(value, parts.self().isStrict());
  }

  /** Refuses a checkpoint that is too large, and paces the next by this one's size. */
  void checkSize(SavedValue.@Nullable Taken saved, long otherBytes) {
    long bytes = otherBytes + (saved == null ? 0 : saved.size());
    long limit = parts.self().group().settings().maxStateBytes();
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
