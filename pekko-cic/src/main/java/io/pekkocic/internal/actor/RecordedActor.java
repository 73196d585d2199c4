package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.PendingTable;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/**
 * All that {@code Checkpointed.actor} saves: the state, and beside it the stashes, the children and
 * what the actor has under way in its context.
 */
final class RecordedActor<T> extends DeclaredState<T> implements Relinker {
  private static final SavedContext NEVER_STARTED = new SavedContext(0, List.of());

  private final BehaviorState<T> behavior;
  private final RecordingContext<T> context;
  private LoadedCheckpoint loaded = LoadedCheckpoint.NONE;
  // Shared by all checkpoints of this life that have no items.
  private SavedContext emptyContext = NEVER_STARTED;

  RecordedActor(BehaviorRunner<T> member, Definition<T> definition, ActorContext<T> real) {
    super(member, definition, real);
    behavior = new BehaviorState<>(member, hasStateClass);
    context = new RecordingContext<>(real, member, behavior);
    member.sender().setListener(context);
    member.reader().relinkWith(this);
  }

  @Override
  public ActorContext<T> context() {
    return context;
  }

  private ValueConverter values() {
    return Group.of(parts.self()).values();
  }

  private boolean isEntity() {
    return Group.of(parts.self()).peers() != null;
  }

  @Override
  public ActorRef<?> relink(ActorRef<?> ref) throws NotStartedException {
    return new PlainReferences(
            parts.self(), realContext(), name -> context.underWay().spawner().plainChild(name))
        .relink(ref);
  }

  @Override
  public boolean restoreChildren(SavedState saved) throws NotStartedException {
    return context.underWay().spawner().restore(saved, this);
  }

  @Override
  public void load(SavedState saved) throws NotStartedException {
    refuseIf(Shape.of(definition().factory()).captures(this::isOuterContext));
    ConsistentReading.read(this, relinker -> load(saved, relinker));
  }

  private void load(SavedState saved, Relinker relinker) throws NotStartedException {
    loadState(hasStateClass ? saved.state() : null, relinker);
    LoadedCheckpoint read = LoadedCheckpoint.read(saved, hasStateClass, values(), relinker);
    context.underWay().load(saved.items(), relinker);
    loaded = read;
  }

  /** Calls on Pekko's own context would pass unseen. */
  private boolean isOuterContext(Object value) {
    return PekkoInternals.belongsTo(value, realContext());
  }

  private static void refuseIf(boolean usesOuterContext) {
    if (usesOuterContext) {
      throw new CheckpointException(
          "It uses a context, timers or a stash from outside Checkpointed.actor, which cannot be saved. Put Checkpointed.actor around Behaviors.setup, withTimers and withStash, and not inside them.");
    }
  }

  @Override
  public Behavior<T> start(Supplier<Behavior<T>> factory) {
    PendingTable.Start kind = loaded.startOf(isEntity());
    emptyContext = new SavedContext(loaded.incarnation(), List.of());
    behavior.reset();
    context.underWay().beginStart(kind);
    parts.sender().setMuted(kind != PendingTable.Start.FIRST);
    boolean alive = false;
    try {
      Behavior<T> started = factory.get();
      alive = Behavior.isAlive(started);
      return started;
    } finally {
      parts.sender().setMuted(false);
      context.underWay().leaveStart(alive && parts.tracker().work() != null);
    }
  }

  @Override
  public void started() {
    checkDeclared();
    Object holder = behavior.anatomy().stateHolder();
    refuseIf(behavior.holds(this::isOuterContext));
    if (holder != null && hasStateClass) {
      throw new CheckpointException(
          "It has both a state class and @Saved fields, in %s. Use one or the other."
              .formatted(holder.getClass().getName()));
    }
    SavedState from = loaded.saved();
    loaded.fill(behavior, loaded.startOf(isEntity()), values());
    behavior.started();
    context.underWay().endStart();
    behavior.afterFields(from.items());
    if (from.context() == null || !from.items().isEmpty()) {
      // The next checkpoint must hold what is under way itself, and not just its stored form.
      parts.tracker().noteEvent();
    }
    loaded = LoadedCheckpoint.NONE;
    context.settle();
  }

  @Override
  public @Nullable Object translate(Object event) {
    return context.underWay().calls().translate(event);
  }

  @Override
  public void eventHandled() {
    context.underWay().pending().handled();
  }

  @Override
  public int eventAttempts() {
    return context.underWay().pending().attemptsAtEvent();
  }

  @Override
  public void failed(Throwable cause) {
    context.underWay().pending().failed(cause);
  }

  @Override
  public Collection<StashBuffer<?>> stashes() {
    return behavior.stashes().values();
  }

  @Override
  public void becomes(Behavior<T> next) {
    if (!hasStateClass && parts.tracker().work() != null) {
      try {
        behavior.checkChange(next);
      } catch (CheckpointException e) {
        parts.tracker().refuse("cannot be saved", e);
      }
    }
  }

  @Override
  public boolean finish() {
    boolean hasState =
        hasStateClass
            || loaded.fields() != null
            || (behavior.isStarted() && behavior.anatomy().stateHolder() != null);
    boolean forGood =
        super.finish() || (!hasState && !isEntity() && parts.saveChildren().isEmpty());
    context.underWay().pending().finish(!forGood && isEntity());
    return forGood;
  }

  @Override
  public SavedState save(SavedState.Life life) {
    List<SavedState.Child> children = parts.saveChildren();
    if (life == SavedState.Life.FINISHED) {
      return new SavedState(life, null, List.of(), children, null);
    }
    if (!behavior.isStarted()) {
      // It has stopped as it started.
      SavedState from = loaded.saved();
      SavedValue state = saveDeclared();
      return new SavedState(
          life, state != null ? state : from.state(), from.stash(), children, from.context());
    }
    SavedValue.Taken state = saveState();
    if (context.hasNothingUnderWay() && behavior.isAllInItsState()) {
      checkSize(state, 0);
      return new SavedState(life, state, List.of(), children, emptyContext);
    }
    List<SavedContext.Item> items = saveItems(life, state, children);
    long bytes = 0;
    for (SavedContext.Item item : items) {
      bytes += SavedValue.sizeOf(item.values());
    }
    checkSize(state, bytes);
    SavedContext saved =
        items.isEmpty() ? emptyContext : new SavedContext(emptyContext.incarnation(), items);
    return new SavedState(life, state, List.of(), children, saved);
  }

  private List<SavedContext.Item> saveItems(
      SavedState.Life life, SavedValue.@Nullable Taken state, List<SavedState.Child> children) {
    List<SavedContext.Item> items = new ArrayList<>();
    if (!context.hasNothingUnderWay()) {
      UnderWay underWay = context.underWay();
      if (underWay.pending().rehearse() && hasChanged(state)) {
        throw PendingTable.stateChangedInRehearsal();
      }
      underWay.save(children, items);
    }
    if (life == SavedState.Life.RUNNING) {
      behavior.save(items);
      Host host = behavior.host();
      if (host != null) {
        HostedParts.save(host.parts(() -> hasChanged(state)), values(), items);
      }
    }
    if (life == SavedState.Life.RUNNING || isEntity()) {
      Stashes.saveAll(behavior.stashes(), parts.self(), items);
    }
    return items;
  }

  private SavedValue.@Nullable Taken saveState() {
    if (hasStateClass) {
      return saveDeclared();
    }
    Anatomy anatomy = behavior.anatomy();
    Object holder = anatomy.stateHolder();
    return holder == null ? null : values().saveFields(holder, anatomy.savedFields());
  }

  /** A supplier whose result differs from call to call shows nothing. */
  private boolean hasChanged(SavedValue.@Nullable Taken before) {
    SavedValue.Taken after = saveState();
    return !haveSameBytes(before, after) && haveSameBytes(after, saveState());
  }

  private static boolean haveSameBytes(
      SavedValue.@Nullable Taken one, SavedValue.@Nullable Taken other) {
    return one == null
        || other == null
        || Arrays.equals(one.value().bytes(), other.value().bytes());
  }

  @Override
  public void stopped() {
    context.underWay().release();
  }

  @Override
  public void saves(Supplier<?> state) {
    if (!hasStateClass) {
      throw new IllegalStateException(parts.self() + " has its state in @Saved fields.");
    }
    super.saves(state);
  }

  /** Its stashes are found without being told. */
  @Override
  public <M> void savesStash(StashBuffer<M> stash) {
    checkThread("savesStash");
  }

  @Override
  public <M> void tellAfterCommit(RecipientRef<M> recipient, M message) {
    checkThread("tellAfterCommit");
    ActorRef<?> member = values().leadingIntoGroup(recipient);
    if (member == null) {
      super.tellAfterCommit(recipient, message);
    } else {
      context.underWay().calls().sendAfterCommit(member, message, null);
    }
  }

  @Override
  public void tellAfterCommit(
      org.apache.pekko.actor.ActorRef recipient,
      Object message,
      org.apache.pekko.actor.@Nullable ActorRef sender) {
    checkThread("tellAfterCommit");
    ActorRef<?> member = values().leadingIntoGroup(Adapter.toTyped(recipient));
    if (member == null) {
      super.tellAfterCommit(recipient, message, sender);
    } else {
      context.underWay().calls().sendAfterCommit(member, message, sender);
    }
  }
}
