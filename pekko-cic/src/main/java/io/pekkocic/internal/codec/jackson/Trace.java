package io.pekkocic.internal.codec.jackson;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * What one write met on its way through a value. Most writes meet nothing, and allocate nothing.
 */
public final class Trace {
  private @Nullable Map<ActorRef<?>, Integer> positions;
  private List<ActorRef<?>> refs = List.of();
  private @Nullable Set<Sighting> unproven;

  /** A class in a place. The same class may read back from one field and not from another. */
  public record Sighting(Object place, Class<?> type) {}

  public int positionOf(ActorRef<?> ref) {
    if (positions == null) {
      positions = new HashMap<>();
      refs = new ArrayList<>();
    }
    int next = positions.size();
    Integer known = positions.putIfAbsent(ref, next);
    if (known != null) {
      return known;
    }
    refs.add(ref);
    return next;
  }

  /** The references so far, in the order of their positions. The write goes on adding to it. */
  public List<ActorRef<?>> refs() {
    return refs;
  }

  void metUnproven(Sighting sighting) {
    if (unproven == null) {
      unproven = new HashSet<>();
    }
    unproven.add(sighting);
  }

  public Set<Sighting> unproven() {
    return unproven == null ? Set.of() : unproven;
  }
}
