package io.pekkocic.internal.actor.children;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** What an actor remembers of the children that it has spawned, by their names. */
final class SpawnedChildren {
  private final Parent parts;
  private final ActorContext<?> context;
  private volatile @Nullable ChildAddresses addresses;
  // Other threads look children up, to forward their dead letters.
  private volatile Map<String, SpawnedChild> byName = Map.of();

  SpawnedChildren(Parent parts, ActorContext<?> context) {
    this.parts = parts;
    this.context = context;
  }

  boolean isBlank() {
    return byName.isEmpty() && addresses == null;
  }

  @Nullable SpawnedChild get(String name) {
    return byName.get(name);
  }

  List<SpawnedChild> all() {
    return List.copyOf(byName.values());
  }

  void put(SpawnedChild child) {
    if (byName.isEmpty()) {
      replaceAll(new LinkedHashMap<>(Map.of(child.name, child)));
    } else {
      byName.put(child.name, child);
    }
  }

  void replaceAll(Map<String, SpawnedChild> children) {
    if (children.isEmpty()) {
      clear();
    } else {
      byName = Collections.synchronizedMap(children);
      parts.queue().forwardChildrensMailWith(this::forward);
    }
  }

  void remove(String name) {
    byName.remove(name);
  }

  void clear() {
    byName = Map.of();
  }

  /** Spawns the child's actor, of which it is known whether a restored parent could do so again. */
  void start(SpawnedChild child, Props props, ActorPath path, boolean restorable) {
    parts.children().setNextRestorable(restorable);
    try {
      child.ref = ChildActors.spawn(context, props, path);
    } finally {
      parts.children().setNextRestorable(false);
    }
    child.props = props;
    child.endpoint = parts.children().endpointOf(child.ref);
  }

  boolean isRunning(SpawnedChild child) {
    ActorRef ref = child.ref;
    return ref != null
        && context
            .getChild(child.name)
            .filter(found -> Adapter.toClassic(found).equals(ref))
            .isPresent()
        && !PekkoInternals.stoppingChildren(context).contains(ref);
  }

  /**
   * Takes a dead letter for a plain child that is, or is about to be, spawned again. For any
   * thread.
   */
  private void forward(ActorRef former, Object message, ActorRef sender) {
    if (!byName.isEmpty()) {
      addresses().forward(former, message, sender);
    }
  }

  synchronized ChildAddresses addresses() {
    ChildAddresses known = addresses;
    if (known == null) {
      known = new ChildAddresses(parts.self(), this::get);
      addresses = known;
    }
    return known;
  }

  /** Adds what must be known of the children, of which {@code members} have a place in the line. */
  void save(List<SavedState.Child> members, List<SavedContext.Item> into) {
    if (byName.isEmpty()) {
      return;
    }
    Set<String> listed = new HashSet<>();
    members.forEach(child -> listed.add(child.name()));
    boolean stopping = PekkoInternals.isStopping(context);
    for (SpawnedChild child : all()) {
      boolean gone = !listed.contains(child.name) && !isRunning(child);
      if (gone && !child.knownToStart) {
        byName.remove(child.name);
      } else {
        // The next start must know what has become of its children.
        child.ended |= gone && !stopping && !child.isMember();
        into.add(child.save(Group.of(parts.self())));
      }
    }
  }
}
