package io.pekkocic.internal.pekko;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ChildActorPath;
import org.apache.pekko.actor.InternalActorRef;
import org.apache.pekko.actor.Nobody$;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.internal.adapter.PropsAdapter;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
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

  /** Returns the props with which {@code Adapter.spawn} would give a classic actor this child. */
  public static org.apache.pekko.actor.Props adapterPropsOf(Behavior<?> behavior, boolean named) {
    List<org.apache.pekko.actor.Props> given = new ArrayList<>();
    Class<org.apache.pekko.actor.ActorContext> type = org.apache.pekko.actor.ActorContext.class;
    Object parent =
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, actorOf, arguments) -> {
              given.add((org.apache.pekko.actor.Props) arguments[0]);
              return Nobody$.MODULE$;
            });
    var unused =
        named
            ? Adapter.spawn(type.cast(parent), behavior, "child")
            : Adapter.spawnAnonymous(type.cast(parent), behavior);
    return given.get(0);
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
