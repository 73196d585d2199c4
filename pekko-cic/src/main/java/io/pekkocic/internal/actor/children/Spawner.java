package io.pekkocic.internal.actor.children;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.Habits;
import io.pekkocic.internal.actor.shape.Supervised;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.PromisedActor;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.GroupRouter;
import org.apache.pekko.actor.typed.javadsl.PoolRouter;
import org.apache.pekko.routing.NoRouter;
import org.jspecify.annotations.Nullable;

/**
 * Spawns the children of an actor, and has them again when it is restored. A child of the actor's
 * start is spawned by that start, which runs again. A member that a handler spawned is made from
 * the call that made its behavior.
 */
public final class Spawner {
  private static final String MAILBOX = "pekko.cic.mailbox";
  private static final String USUAL_MAILBOX = "pekko.actor.typed.default-mailbox";
  private static final int RADIX = 36;

  private final Parent parts;
  private final ActorContext<?> context;
  private final boolean storesStartsChildren;
  private final Habits habits;
  private final SpawnedChildren spawned;
  // From the reading of a checkpoint until a start from it has succeeded.
  private @Nullable Respawning respawning;
  private boolean starting;
  private int anonymousInStart;

  /**
   * {@code storesStartsChildren} is for a start that can tell that it is restored, and spawn less.
   */
  public Spawner(
      Parent parts, ActorContext<?> context, boolean storesStartsChildren, Habits habits) {
    this.habits = habits;
    this.parts = parts;
    this.context = context;
    this.storesStartsChildren = storesStartsChildren;
    spawned = new SpawnedChildren(parts, context);
  }

  /** Returns a name that a start has in every run, and a handler never twice. */
  public String anonymousName() {
    return starting
        ? "$" + Integer.toString(10 + anonymousInStart++, RADIX)
        : "$"
            + Long.toString(ThreadLocalRandom.current().nextLong(1L << 60, Long.MAX_VALUE), RADIX);
  }

  public ActorRef spawn(Behavior<?> behavior, String name, Props given) {
    return spawn(behavior, ChildActors.propsOf(behavior, given), name);
  }

  /** {@code made} is what the user's code made: a behavior, or the classic props themselves. */
  public ActorRef spawn(Object made, org.apache.pekko.actor.Props given, String name) {
    org.apache.pekko.actor.Props props = withMailbox(given);
    SpawnedChild earlier = spawned.get(name);
    ActorRef again = starting ? claim(Objects.requireNonNull(respawning), made, props, name) : null;
    if (again != null) {
      return again;
    }
    SpawnedChild child = new SpawnedChild(name, starting);
    child.knownToStart |= earlier != null && earlier.knownToStart;
    boolean restorable = child.byStart || parts.children().hasRespawnOption();
    if (parts.tracker().work() != null) {
      if (!restorable || (child.byStart && storesStartsChildren)) {
        child.recipe = recipeFor(made, props, !restorable);
      }
      if (!starting && child.recipe != null) {
        habits.note(child.recipe.call());
      }
      if (isRouter(made) || !(props.routerConfig() instanceof NoRouter)) {
        refuseIfLate(child);
      }
    }
    ActorPath path = ChildActors.newPath(context.getSelf().path(), name);
    spawned.start(child, props, path, restorable || child.recipe != null);
    spawned.put(child);
    return Objects.requireNonNull(child.ref);
  }

  /** Gives a repeated start the child that it had. Returns null if it is to be a new one. */
  private @Nullable ActorRef claim(
      Respawning earlier, Object made, org.apache.pekko.actor.Props props, String name) {
    boolean anonymous = name.startsWith("$");
    SpawnedChild named = spawned.get(name);
    ChildRecipe recipe =
        storesStartsChildren && earlier.lifeGoesOn() && (anonymous || named == null)
            ? recipeFor(made, props, false)
            : null;
    if (recipe == null
        || !habits.include(recipe.call())
        || (named != null && named.isMadeBy(recipe))) {
      return named == null ? null : earlier.claim(named, props);
    }
    // A handler spawned it, in the behavior function that this start has entered.
    if (!anonymous) {
      return earlier.gone(null, name);
    }
    anonymousInStart--;
    return earlier.claimAnonymous(recipe);
  }

  private @Nullable ChildRecipe recipeFor(
      Object made, org.apache.pekko.actor.Props props, boolean needed) {
    try {
      return ChildRecipe.of(made, props, Group.of(parts.self()).values());
    } catch (CheckpointException e) {
      if (needed) {
        parts.tracker().refuse("cannot spawn a child", e);
      }
      return null;
    }
  }

  /** A child has the stamping mailbox unless it is given another, so that it can be tracked. */
  private org.apache.pekko.actor.Props withMailbox(org.apache.pekko.actor.Props props) {
    return props.mailbox().equals(USUAL_MAILBOX) && !parts.groups().stampsByDefault()
        ? props.withMailbox(MAILBOX)
        : props;
  }

  private static boolean isRouter(Object made) {
    Supervised layer = made instanceof Behavior<?> behavior ? Supervised.takeApart(behavior) : null;
    return layer != null
        ? isRouter(layer.inner())
        : made instanceof GroupRouter || made instanceof PoolRouter;
  }

  private void refuseIfLate(SpawnedChild router) {
    if (!router.byStart) {
      String why =
          "A router that a handler spawns would be gone after a crash. Spawn it while the actor starts.";
      parts.tracker().refuse("cannot spawn a router", new CheckpointException(why));
    }
  }

  /** Tells whether a repeated start got this reference for a child that has long ended. */
  public boolean hasEnded(ActorRef child) {
    return respawning != null && respawning.hasEnded(child);
  }

  /** Tells whether a repeated start has just spawned this child, in place of one that it had. */
  public boolean hasReturned(ActorRef child) {
    Endpoint actor = starting ? parts.children().endpointOf(child) : null;
    return actor != null && parts.children().hasReturned(actor);
  }

  /** Returns a child that is no member, if the actor has it or is about to spawn it. */
  public org.apache.pekko.actor.typed.@Nullable ActorRef<?> plainChild(String name) {
    SpawnedChild child = spawned.get(name);
    if (child == null || child.isMember() || !child.byStart) {
      return null;
    }
    PromisedActor promise = respawning == null ? null : respawning.promiseOf(name);
    ActorRef ref = promise != null ? promise.ref() : child.ref;
    return ref == null ? null : Adapter.toTyped(ref);
  }

  /**
   * Brings back the checkpoint's children, but for those that the start will spawn. Returns false
   * if it must be called again.
   */
  public boolean restore(SavedState saved, Relinker relinker) throws NotStartedException {
    if (respawning == null || !respawning.isBeforeStartFrom(saved)) {
      respawning = new Respawning(parts, context, spawned, saved);
    }
    return respawning.restore(relinker);
  }

  /** Reads now what {@link #endStart} may need, since that cannot wait for other members. */
  public void prepareUnclaimed(Relinker relinker) throws NotStartedException {
    Objects.requireNonNull(respawning).prepareUnclaimed(relinker);
  }

  public void beginStart() {
    starting = true;
    anonymousInStart = 0;
    Objects.requireNonNull(respawning).beginStart();
  }

  public void leaveStart() {
    starting = false;
    parts.children().forgetReturned();
  }

  /** Spawns the members that the start was expected to spawn, and did not. */
  public void endStart() {
    Objects.requireNonNull(respawning).endStart();
    respawning = null;
  }

  /** Adds what must be known of the children, of which {@code members} have a place in the line. */
  public void save(List<SavedState.Child> members, List<SavedContext.Item> into) {
    spawned.save(members, into);
  }

  /** Tells whether a new one would do as well. */
  public boolean isBlank() {
    return respawning == null && spawned.isBlank();
  }

  /** The actor has stopped, or has a new context, so no child will come back through this. */
  public void release() {
    spawned.clear();
  }
}
