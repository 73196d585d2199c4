package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.ActorRef;

/**
 * Which node keeps each active member, in one epoch. A member that none keeps is not here at all.
 */
final class Placement {
  // Sharding may be in the middle of a hand-off that itself waits for a round.
  private static final long PATIENCE_WITH_SHARDING = 250 * Clock.MILLISECOND;

  private static final class Place {
    final ActorRef node;
    final int process;
    final Set<ActorRef> asking = new LinkedHashSet<>(0);
    final Set<ActorRef> claiming = new LinkedHashSet<>(0);
    boolean installed;

    Place(ActorRef node, int process) {
      this.node = node;
      this.process = process;
    }
  }

  private record Search(long since, Set<ActorRef> asking) {}

  private final Links links;
  private final Archive archive;
  private final Alarms alarms;
  private final Rounds.Addresses addresses;
  private final Map<String, Place> places = new HashMap<>();
  private final Map<String, Search> searches = new LinkedHashMap<>();
  private final Set<String> vacated = new LinkedHashSet<>();
  private long moveBy = Clock.NEVER;
  private int lastProcess;

  Placement(Links links, Archive archive, Alarms alarms, Rounds.Addresses addresses) {
    this.addresses = addresses;
    this.links = links;
    this.archive = archive;
    this.alarms = alarms;
  }

  void acquire(ActorRef node, String id) {
    Place place = places.get(id);
    if (place == null) {
      grant(node, id);
    } else if (vacated.contains(id)) {
      place.claiming.add(node);
      moveBy = 0;
    } else if (!place.node.equals(node) && place.claiming.add(node) && place.installed) {
      links.send(place.node, new Frame.Vacate(id));
    }
  }

  void locate(ActorRef node, String id, long now) {
    Place place = places.get(id);
    if (place == null) {
      searches
          .computeIfAbsent(id, same -> new Search(now, new LinkedHashSet<>()))
          .asking()
          .add(node);
      alarms.set(id, now);
    } else if (place.installed) {
      links.send(node, located(id, place));
    } else {
      place.asking.add(node);
    }
  }

  void installed(String id) {
    Place place = places.get(id);
    if (place != null) {
      place.installed = true;
      place.asking.forEach(node -> links.send(node, located(id, place)));
      place.asking.clear();
      if (!place.claiming.isEmpty()) {
        links.send(place.node, new Frame.Vacate(id));
      }
    }
  }

  /** Notes that a member can move, which it does by {@code deadline} even if nobody wants it. */
  void vacated(String id, long deadline) {
    Place place = places.get(id);
    if (place != null) {
      vacated.add(id);
      moveBy = Math.min(moveBy, place.claiming.isEmpty() ? deadline : 0);
    }
  }

  /** Returns when a round is next needed for the sake of moves. */
  long moveBy() {
    return vacated.isEmpty() ? Clock.NEVER : moveBy;
  }

  List<String> movable() {
    return List.copyOf(vacated);
  }

  /**
   * Takes members whose last state is in the line from their nodes, and gives them to claimants.
   */
  void move(List<String> ids, Set<ActorRef> nodes, long now) {
    for (String id : ids) {
      vacated.remove(id);
      Place place = places.remove(id);
      if (place != null) {
        place.claiming.stream().filter(nodes::contains).forEach(node -> acquire(node, id));
      }
      if (!places.containsKey(id) && archive.withMail().contains(id)) {
        alarms.set(id, now);
      }
    }
    if (vacated.isEmpty()) {
      moveBy = Clock.NEVER;
    }
  }

  /**
   * Gives a member that sharding is slow to start to a node with mail for it, so a round can end.
   */
  void placeOverdue(long now) {
    List<String> overdue = new ArrayList<>();
    searches.forEach(
        (id, search) -> {
          if (now - search.since() >= PATIENCE_WITH_SHARDING) {
            overdue.add(id);
          }
        });
    for (String id : overdue) {
      Search search = searches.get(id);
      if (search != null) {
        grant(search.asking().iterator().next(), id);
      }
    }
  }

  /** Forgets a node that keeps nothing, and returns false if it does keep something. */
  boolean dismiss(ActorRef node) {
    if (places.values().stream().anyMatch(place -> place.node.equals(node))) {
      return false;
    }
    searches.values().removeIf(search -> search.asking().remove(node) && search.asking().isEmpty());
    return true;
  }

  /** Returns the members that were running, and should again after a return to the line. */
  List<String> running() {
    return places.keySet().stream().filter(id -> !vacated.contains(id)).toList();
  }

  private void grant(ActorRef node, String id) {
    // Protocols whose stamps name processes have long since warned of size when this wraps.
    lastProcess = lastProcess == Integer.MAX_VALUE ? 1 : lastProcess + 1;
    Place place = new Place(node, lastProcess);
    places.put(id, place);
    alarms.cancel(id);
    Search search = searches.remove(id);
    if (search != null) {
      place.asking.addAll(search.asking());
    }
    archive.find(id, entry -> links.send(node, new Frame.Grant(entry, place.process)));
  }

  private Frame located(String id, Place place) {
    return new Frame.Located(id, addresses.of(place.node), place.process);
  }
}
