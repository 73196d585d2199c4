package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.ContextCalls;
import io.pekkocic.internal.actor.pending.Habits;
import io.pekkocic.internal.actor.pending.Owner;
import io.pekkocic.internal.actor.pending.PendingTable;
import io.pekkocic.internal.actor.pending.PendingTable.Start;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.actor.shape.OwnContainers;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.codec.Encoded;
import io.pekkocic.internal.group.AskAddress;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.SavedContext;
import io.pekkocic.internal.group.SavedState;
import io.pekkocic.internal.group.SavedValue;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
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
final class RecordedActor<T> implements Recovery<T>, MemberHandle {
  private final MemberParts parts;
  private final MemberRecord self;
  private final Definition<T> definition;
  private final DeclaredState<T> declared;
  private final BehaviorState<T> behavior;
  private final PendingTable pending;
  private final Habits habits;
  private final ContextCalls calls;
  private final Spawner spawner;
  private final Relinker relinker;
  private final RecordingContext<T> context;

  private SavedState from = SavedState.UNBORN;
  private @Nullable Encoded fields;
  private Map<String, List<Object>> stashed = Map.of();
  private List<Host.Part> hosted = List.of();
  private @Nullable SavedContext lastContext;
  private long incarnation;

  @SuppressWarnings("unchecked") // Our own events pass through the actor's context too.
  RecordedActor(
      MemberParts parts, Definition<T> definition, ActorContext<T> real, UserBehavior<T> instance) {
    this.parts = parts;
    this.self = parts.self();
    this.definition = definition;
    declared = new DeclaredState<>(parts, definition, real);
    behavior = new BehaviorState<>(instance, this::context);
    pending =
        new PendingTable(
            new Owner(self, (ActorContext<Object>) real, parts.tracker(), behavior::anatomy));
    habits = new Habits(hasStateClass());
    calls = new ContextCalls(pending, habits, this::proveSoon);
    spawner = new Spawner(parts, real, hasStateClass(), habits);
    relinker = new PlainReferences(self, real, spawner::plainChild);
    context = new RecordingContext<>(real, parts, calls, spawner, instance::current);
    parts.sender().setListener(calls);
    ((StampingQueue) PekkoInternals.queueOf(real)).forwardChildrensMailWith(spawner::forward);
    parts.reader().relinkWith(relinker);
  }

  private boolean hasStateClass() {
    return definition.stateClass() != null;
  }

  /** Has a refusal come at the first use, and not whenever a checkpoint happens to meet one. */
  private boolean proveSoon(Object function) {
    boolean first = parts.groups().isFirstUse(function.getClass());
    if (first) {
      parts.pacer().request();
    }
    return first;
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
  public boolean restoreChildren(SavedState saved) throws NotStartedException {
    return spawner.restore(saved, relinker);
  }

  @Override
  public void load(SavedState saved) throws NotStartedException {
    refuseIf(Shape.of(definition.factory()).captures(this::isOuterContext));
    ValueConverter values = self.group().values();
    declared.loadState(hasStateClass() ? saved.state() : null, relinker);
    fields =
        hasStateClass() || saved.state() == null ? null : values.resolve(saved.state(), relinker);
    stashed = Stashes.load(saved, values, relinker);
    hosted = HostedParts.load(saved.items(), values, relinker);
    spawner.prepareUnclaimed(relinker);
    pending.load(saved.items(), relinker);
    habits.load(saved.items());
    from = saved;
  }

  /** Calls on Pekko's own context would pass unseen. */
  private boolean isOuterContext(Object value) {
    return PekkoInternals.belongsTo(value, declared.context());
  }

  private static void refuseIf(boolean usesOuterContext) {
    if (usesOuterContext) {
      throw new CheckpointException(
          "It uses a context, timers or a stash from outside Checkpointed.actor, which cannot be saved. Put Checkpointed.actor around Behaviors.setup, withTimers and withStash, and not inside them.");
    }
  }

  @Override
  public Behavior<T> start(Supplier<Behavior<T>> factory) {
    Start kind = startFrom(from);
    boolean sameLife = from.life() == SavedState.Life.RUNNING && from.context() != null;
    incarnation =
        sameLife && from.context() != null ? from.context().incarnation() : AskAddress.newNumber();
    behavior.reset();
    spawner.beginStart();
    pending.beginStart(kind);
    parts.sender().setMuted(kind != Start.FIRST);
    boolean goesOn = false;
    try {
      Behavior<T> started = factory.get();
      goesOn = Behavior.isAlive(started);
      return started;
    } finally {
      parts.sender().setMuted(false);
      spawner.leaveStart();
      if (!goesOn || parts.tracker().work() == null) {
        pending.abandonStart();
      }
    }
  }

  private Start startFrom(SavedState saved) {
    return switch (saved.life()) {
      case RUNNING -> saved.context() == null ? Start.RESUMED : Start.RECOVERED;
      case STOPPED -> isEntity() ? Start.RESUMED : Start.FIRST;
      case UNBORN, FINISHED -> Start.FIRST;
    };
  }

  /** An entity that stops itself is only passivated. Any other actor's next start is a new life. */
  private boolean isEntity() {
    return self.group().peers() != null;
  }

  @Override
  public void started() {
    declared.started();
    Anatomy anatomy = behavior.anatomy();
    refuseIf(anatomy.holds(this::isOuterContext));
    Object holder = anatomy.stateHolder();
    if (holder != null && hasStateClass()) {
      throw new CheckpointException(
          "It has both a state class and @Saved fields, in %s. Use one or the other."
              .formatted(holder.getClass().getName()));
    }
    behavior.beforeFields(from.items());
    if (fields != null) {
      if (holder == null) {
        throw new CheckpointException(
            "It has stored state, and no @Saved field to take it. Mark its fields, or drop the state with CheckpointGroup.forget.");
      }
      OwnContainers own =
          from.context() == null ? new OwnContainers(holder, anatomy.savedFields()) : null;
      self.group().values().restoreFields(fields, holder, anatomy.savedFields());
      if (own != null) {
        own.refill();
      }
    }
    if (startFrom(from) != Start.FIRST || !stashed.isEmpty()) {
      Stashes.refill(anatomy, stashed);
    }
    Host host = behavior.host();
    if (host != null && (fields != null || !hosted.isEmpty())) {
      host.restore(hosted);
    } else if (!hosted.isEmpty()) {
      throw new CheckpointException(
          "It has the stash or the behavior of a classic actor. Start it as one again, or drop the state with CheckpointGroup.forget.");
    }
    behavior.started();
    spawner.endStart();
    pending.checkAdapters(context.takeAdapterClasses());
    pending.endStart();
    behavior.afterFields(from.items());
    if (from.context() == null || !from.items().isEmpty()) {
      // The next checkpoint must hold what is under way itself, and not just its stored form.
      parts.tracker().noteEvent();
    }
    from = SavedState.UNBORN;
    fields = null;
    stashed = Map.of();
    hosted = List.of();
  }

  @Override
  public @Nullable Object translate(Object event) {
    return calls.translate(event);
  }

  @Override
  public void eventHandled() {
    pending.handled();
  }

  @Override
  public int eventAttempts() {
    return pending.attemptsAtEvent();
  }

  @Override
  public void failed(Throwable cause) {
    pending.failed(cause);
  }

  @Override
  public Collection<StashBuffer<?>> stashes() {
    return behavior.anatomy().stashes().values();
  }

  @Override
  public void becomes(Behavior<T> next) {
    if (!hasStateClass()) {
      behavior.checkChange(next);
    }
  }

  @Override
  public boolean finish() {
    boolean hasState =
        hasStateClass()
            || fields != null
            || (behavior.isStarted() && behavior.anatomy().stateHolder() != null);
    boolean forGood =
        declared.finish() || (!hasState && !isEntity() && parts.children().save().isEmpty());
    pending.finish(!forGood && isEntity());
    return forGood;
  }

  @Override
  public SavedState save(SavedState.Life life) {
    List<SavedState.Child> children = parts.children().save();
    if (life == SavedState.Life.FINISHED) {
      return new SavedState(life, null, List.of(), children, null);
    }
    if (!behavior.isStarted()) {
      // It has stopped as it started.
      SavedValue state = declared.saveState();
      return new SavedState(
          life, state != null ? state : from.state(), from.stash(), children, from.context());
    }
    SavedValue.Taken state = saveState();
    if (pending.rehearse() && hasChanged(state)) {
      throw PendingTable.stateChangedInRehearsal();
    }
    List<SavedContext.Item> items = new ArrayList<>(pending.save());
    spawner.save(children, items);
    habits.save(items);
    if (life == SavedState.Life.RUNNING) {
      behavior.save(items);
      saveHosted(state, items);
    }
    if (life == SavedState.Life.RUNNING || isEntity()) {
      Stashes.saveAll(behavior.anatomy(), self, items);
    }
    long bytes = 0;
    for (SavedContext.Item item : items) {
      bytes += SavedValue.sizeOf(item.values());
    }
    declared.checkSize(state, bytes);
    return new SavedState(life, state, List.of(), children, contextOf(items));
  }

  @Override
  public @Nullable Object declaredState() {
    return declared.declaredState();
  }

  private void saveHosted(SavedValue.@Nullable Taken state, List<SavedContext.Item> into) {
    Host host = behavior.host();
    if (host != null) {
      HostedParts.save(host.parts(() -> hasChanged(state)), self.group().values(), into);
    }
  }

  private SavedContext contextOf(List<SavedContext.Item> items) {
    if (lastContext == null
        || lastContext.incarnation() != incarnation
        || !items.isEmpty()
        || !lastContext.items().isEmpty()) {
      lastContext = new SavedContext(incarnation, items.isEmpty() ? List.of() : items);
    }
    return lastContext;
  }

  private SavedValue.@Nullable Taken saveState() {
    if (hasStateClass()) {
      return declared.saveState();
    }
    Anatomy anatomy = behavior.anatomy();
    Object holder = anatomy.stateHolder();
    return holder == null ? null : self.group().values().saveFields(holder, anatomy.savedFields());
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
    pending.release();
  }

  @Override
  public String id() {
    return declared.id();
  }

  @Override
  public @Nullable Object restored() {
    return declared.restored();
  }

  @Override
  public void saves(Supplier<?> state) {
    if (!hasStateClass()) {
      throw new IllegalStateException(self + " has its state in @Saved fields.");
    }
    declared.saves(state);
  }

  /** Its stashes are found without being told. */
  @Override
  public <M> void savesStash(StashBuffer<M> stash) {
    declared.checkThread("savesStash");
  }

  @Override
  public void checkpoint() {
    declared.checkpoint();
  }

  @Override
  public void afterCommit(Runnable action) {
    declared.afterCommit(action);
  }

  @Override
  public <M> void tellAfterCommit(RecipientRef<M> recipient, M message) {
    declared.checkThread("tellAfterCommit");
    ActorRef<?> member = self.group().values().leadingIntoGroup(recipient);
    if (member == null) {
      declared.tellAfterCommit(recipient, message);
    } else {
      calls.sendAfterCommit(member, message, null);
    }
  }

  @Override
  public void tellAfterCommit(
      org.apache.pekko.actor.ActorRef recipient,
      Object message,
      org.apache.pekko.actor.@Nullable ActorRef sender) {
    declared.checkThread("tellAfterCommit");
    ActorRef<?> member = self.group().values().leadingIntoGroup(Adapter.toTyped(recipient));
    if (member == null) {
      MemberHandle.super.tellAfterCommit(recipient, message, sender);
    } else {
      calls.sendAfterCommit(member, message, sender);
    }
  }

  @Override
  public <B> Behavior<B> finished() {
    return declared.finished();
  }
}
