package io.pekkocic.internal.codec;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * What one write met on its way through a value. Most writes meet nothing, and allocate nothing.
 */
final class Trace {
  private @Nullable Map<ActorRef<?>, Integer> positions;
  private @Nullable Set<Sighting> unproven;

  /** A class in a place. The same class may read back from one field and not from another. */
  record Sighting(Object place, Class<?> type) {}

  int positionOf(ActorRef<?> ref) {
    if (positions == null) {
      positions = new LinkedHashMap<>();
    }
    int next = positions.size();
    Integer known = positions.putIfAbsent(ref, next);
    return known == null ? next : known;
  }

  List<ActorRef<?>> refs() {
    return positions == null ? List.of() : List.copyOf(positions.keySet());
  }

  void metUnproven(Sighting sighting) {
    if (unproven == null) {
      unproven = new HashSet<>();
    }
    unproven.add(sighting);
  }

  Set<Sighting> unproven() {
    return unproven == null ? Set.of() : unproven;
  }
}
