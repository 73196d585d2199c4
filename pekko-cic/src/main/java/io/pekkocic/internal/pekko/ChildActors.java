package io.pekkocic.internal.pekko;

import java.util.Set;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ChildActorPath;
import org.apache.pekko.actor.InternalActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.internal.adapter.PropsAdapter;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import scala.Option;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Spawns a child at a path that was chosen beforehand. Pekko's own methods pick the incarnation
 * themselves, and refuse the name that an anonymous child had.
 */
public final class ChildActors {
  private ChildActors() {}

  /** Returns the path of a new incarnation. */
  public static ActorPath newPath(ActorPath parent, String name) {
    return new ChildActorPath(parent, name, ActorCell.newUid());
  }

  /** Returns the props with which Pekko would spawn this behavior. */
  public static <T> org.apache.pekko.actor.Props propsOf(Behavior<T> behavior, Props props) {
    return PropsAdapter.apply(() -> Behavior.validateAsInitial(behavior), props, true);
  }

  public static Set<String> tagsOf(org.apache.pekko.actor.Props props) {
    return CollectionConverters.asJava(props.deploy().tags());
  }

  /** Takes the steps of {@code ActorCell.makeChild}, with the name and incarnation of a path. */
  public static org.apache.pekko.actor.ActorRef spawn(
      ActorContext<?> parent, org.apache.pekko.actor.Props props, ActorPath at) {
    ActorCell cell = PekkoInternals.cellOf(parent);
    if (cell.childrenRefs().isTerminating()) {
      throw new IllegalStateException("cannot create children while terminating or terminated");
    }
    cell.reserveChild(at.name());
    InternalActorRef child;
    try {
      ActorPath path = new ChildActorPath(cell.self().path(), at.name(), at.uid());
      child =
          cell.provider()
              .actorOf(
                  cell.systemImpl(), props, cell.self(), path, false, Option.empty(), true, false);
    } catch (Throwable e) { // Pekko throws checked exceptions undeclared.
      cell.unreserveChild(at.name());
      throw e;
    }
    cell.initChild(child);
    child.start();
    return child;
  }
}
