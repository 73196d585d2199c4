package io.pekkocic.internal.pekko;

import java.util.Set;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorRefWithCell;
import org.apache.pekko.actor.ActorSystemImpl;
import org.apache.pekko.actor.ChildRestartStats;
import org.apache.pekko.actor.EmptyLocalActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.dungeon.ChildrenContainer.TerminatingChildrenContainer;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.internal.adapter.ActorAdapter;
import org.apache.pekko.actor.typed.internal.adapter.ActorContextAdapter;
import org.apache.pekko.actor.typed.internal.routing.GroupRouterImpl;
import org.apache.pekko.actor.typed.internal.routing.InitialGroupRouterImpl;
import org.apache.pekko.actor.typed.internal.routing.PoolRouterImpl;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.routing.RoutedActorCell;
import org.jspecify.annotations.Nullable;

/** Tells what kind of actor lies behind a reference or a context. */
public final class RunningActors {
  private static final int FRAMES_UP_TO_SPAWNER = 32;

  /** Pekko's typed routers. */
  public enum Router {
    POOL,
    GROUP
  }

  private RunningActors() {}

  /** Returns the behavior of a local typed actor. Only its own thread sees the newest for sure. */
  public static @Nullable Behavior<?> behaviorOf(ActorRef actor) {
    return actor instanceof ActorRefWithCell local
            && local.underlying() instanceof ActorCell cell
            && cell.actor() instanceof ActorAdapter<?> typed
        ? typed.currentBehavior()
        : null;
  }

  public static @Nullable Object queueOf(ActorRef actor) {
    return actor instanceof ActorRefWithCell local && local.underlying() instanceof ActorCell cell
        ? cell.mailbox().messageQueue()
        : null;
  }

  public static ActorRef parentOf(ActorRef actor) {
    return ((org.apache.pekko.actor.InternalActorRef) actor).getParent();
  }

  /** Tells whether the system's guardian is stopping, and with it all the user's actors. */
  public static boolean areAllStopping(ActorSystem<?> system) {
    return ((ExtendedActorSystem) system.classicSystem()).guardian()
            instanceof ActorRefWithCell guardian
        && guardian.underlying().childrenRefs().isTerminating();
  }

  /**
   * Tells whether it is too early to know if this actor stops alone or with all others. A guardian
   * stops its children first, and only then marks itself as stopping.
   */
  public static boolean mayStopWithAll(ActorSystem<?> system, ActorRef actor) {
    ActorSystemImpl classic = (ActorSystemImpl) system.classicSystem();
    if (!classic.isTerminating()
        || !(classic.guardian().underlying().childrenRefs()
            instanceof TerminatingChildrenContainer children)) {
      return false;
    }
    for (ActorPath path = actor.path(); !path.equals(path.root()); path = path.parent()) {
      if (path.parent().equals(classic.guardian().path())) {
        return children
            .getByName(path.name())
            .exists(
                stats ->
                    stats instanceof ChildRestartStats top
                        && children.toDie().contains(top.child()));
      }
    }
    return false;
  }

  /** Returns the kind of router that a started actor is, if it is one. For its own thread. */
  public static @Nullable Router routerAt(ActorRef actor) {
    Behavior<?> outermost = behaviorOf(actor);
    Behavior<?> behavior = outermost == null ? null : PekkoInternals.innermost(outermost);
    if (behavior instanceof InitialGroupRouterImpl || behavior instanceof GroupRouterImpl) {
      return Router.GROUP;
    }
    return behavior instanceof PoolRouterImpl ? Router.POOL : null;
  }

  /** Tells whether the spawn in progress on this thread is that of a pool's routee. */
  public static boolean isSpawningRoutee() {
    Set<String> pools = Set.of(PoolRouterImpl.class.getName(), RoutedActorCell.class.getName());
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(FRAMES_UP_TO_SPAWNER)
                    .anyMatch(frame -> pools.contains(frame.getClassName())));
  }

  /** Tells whether this is what Pekko returns for a path at which it finds no actor. */
  public static boolean isUnresolved(ActorRef ref) {
    return ref instanceof EmptyLocalActorRef;
  }

  /** Tells whether a test runs the behavior on its own thread, with no dispatcher of its own. */
  public static boolean isSynchronous(ActorContext<?> context) {
    if (!(context instanceof ActorContextAdapter || context instanceof ContextStandIn)) {
      return true;
    }
    return PekkoInternals.cellOf(context)
        .mailbox()
        .getClass()
        .getName()
        .equals("org.apache.pekko.testkit.CallingThreadMailbox");
  }
}
