package io.pekkocic.acceptance.cluster;

import io.pekkocic.internal.cluster.ShardedGroups;
import io.pekkocic.internal.group.Directory;
import io.pekkocic.internal.mailbox.Groups;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorRefWithCell;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.LocalActorRef;
import org.apache.pekko.actor.typed.ActorSystem;

/** What the library holds on one node, its coordinator included, found by following fields. */
final class Heap {
  private final IdentityHashMap<Object, Object> holders = new IdentityHashMap<>();
  private final List<Object> found = new ArrayList<>();

  private Object holder = this;

  private Heap() {}

  static Heap of(ActorSystem<?> node) {
    return TestCluster.eventually()
        .ignoreException(ConcurrentModificationException.class)
        .until(() -> walk(node), heap -> true);
  }

  <T> List<T> all(Class<T> type) {
    return found.stream().filter(type::isInstance).map(type::cast).toList();
  }

  /** Returns the distinct chains of classes that lead to the objects that pass the test. */
  List<String> pathsTo(Predicate<Object> test) {
    return found.stream().filter(test).map(this::pathTo).distinct().toList();
  }

  private String pathTo(Object object) {
    return object == this
        ? ""
        : pathTo(holders.get(object)) + "/" + object.getClass().getSimpleName();
  }

  boolean has(String simpleClassName) {
    return found.stream().anyMatch(any -> any.getClass().getSimpleName().equals(simpleClassName));
  }

  private static Heap walk(ActorSystem<?> node) throws IllegalAccessException {
    Heap heap = new Heap();
    heap.add(List.of(Groups.of(node), ShardedGroups.of(node), Directory.of(node.classicSystem())));
    heap.add(coordinatorOn((ExtendedActorSystem) node.classicSystem()));
    for (int i = 0; i < heap.found.size(); i++) {
      heap.follow(heap.found.get(i));
    }
    return heap;
  }

  private static Object coordinatorOn(ExtendedActorSystem system) {
    var children = ((LocalActorRef) system.systemGuardian()).children().iterator();
    while (children.hasNext()) {
      ActorRef child = children.next();
      if (child.path().name().matches("cic-[-0-9a-f]+")
          && child instanceof ActorRefWithCell inbox
          && inbox.children().nonEmpty()) {
        return ((LocalActorRef) inbox.children().head()).underlying().actor();
      }
    }
    return null;
  }

  private void follow(Object object) throws IllegalAccessException {
    holder = object;
    if (object instanceof Collection<?> elements) {
      elements.forEach(this::add);
    } else if (object instanceof Map<?, ?> map) {
      map.keySet().forEach(this::add);
      map.values().forEach(this::add);
    }
    for (Class<?> type = object.getClass(); isFollowed(type); type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.getType().isPrimitive()) {
          field.setAccessible(true);
          add(field.get(object));
        }
      }
    }
  }

  /** The store's cache and the links' dictionaries are left out: they have fixed bounds. */
  private static boolean isFollowed(Class<?> type) {
    return type.getName().startsWith("io.pekkocic.internal.")
        && !type.getName().startsWith("io.pekkocic.internal.store.")
        && !type.getSimpleName().equals("Dictionary");
  }

  private void add(Object object) {
    if (object != null && holders.putIfAbsent(object, holder) == null) {
      found.add(object);
    }
  }
}
