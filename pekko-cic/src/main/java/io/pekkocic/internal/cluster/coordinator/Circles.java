package io.pekkocic.internal.cluster.coordinator;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Divides the nodes into circles that have exchanged no unstored mail, and so commit apart. */
final class Circles {
  private Circles() {}

  /** Returns the circles in which some node waits for a commit. Unavailable nodes are in none. */
  static List<List<Session>> waiting(Collection<Session> sessions) {
    List<Session> nodes = sessions.stream().filter(Session::isAvailable).toList();
    Map<Integer, Integer> places = new HashMap<>();
    nodes.forEach(node -> places.put(node.id, places.size()));
    int[] parents = IntStream.range(0, nodes.size()).toArray();
    for (int place = 0; place < parents.length; place++) {
      for (int peer : nodes.get(place).summary().peers()) {
        parents[root(parents, places.getOrDefault(peer, place))] = root(parents, place);
      }
    }
    Map<Integer, List<Session>> circles = new LinkedHashMap<>();
    for (int place = 0; place < parents.length; place++) {
      circles
          .computeIfAbsent(root(parents, place), first -> new ArrayList<>())
          .add(nodes.get(place));
    }
    return circles.values().stream().filter(all -> all.stream().anyMatch(Circles::waits)).toList();
  }

  static boolean waits(Session node) {
    return node.summary().hasWork() && !node.served;
  }

  private static int root(int[] parents, int from) {
    int place = from;
    while (parents[place] != place) {
      parents[place] = parents[parents[place]];
      place = parents[place];
    }
    return place;
  }
}
