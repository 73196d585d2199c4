package io.pekkocic.internal.cluster.simulation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * What Cluster Sharding does: it gives each shard a home, starts entities there, and moves them.
 */
final class Sharding {
  private final World world;
  private final int shards;
  private final Map<String, Machine> homes = new TreeMap<>();
  // For each shard that is being handed off, what it buffers meanwhile.
  private final Map<String, List<Runnable>> moving = new HashMap<>();

  Sharding(World world, int shards) {
    this.world = world;
    this.shards = shards;
  }

  /** A loner has a shard to itself. */
  String shardOf(String id) {
    return World.isLoner(id) ? id : "s" + Integer.parseInt(id.substring(1)) % shards;
  }

  void place(String id, Machine node) {
    homes.put(shardOf(id), node);
  }

  /** Finds or starts the entity. While its node is dead, or there is none, nothing happens. */
  void with(String id, Consumer<Entity> action) {
    String shard = shardOf(id);
    List<Machine> hosts = homes.containsKey(shard) ? List.of() : world.hosts();
    if (moving.containsKey(shard)) {
      moving.get(shard).add(() -> with(id, action));
      return;
    }
    if (!hosts.isEmpty()) {
      homes.put(shard, world.time.pick(hosts));
    }
    Machine home = homes.get(shard);
    if (home != null && home.alive) {
      action.accept(home.entities.computeIfAbsent(id, same -> Entity.start(world, home, id)));
    }
  }

  void moveOne() {
    if (!homes.isEmpty()) {
      handOff(world.time.pick(List.copyOf(homes.keySet())));
    }
  }

  void handOffAll(Machine node) {
    shardsOf(node).forEach(this::handOff);
  }

  private void handOff(String shard) {
    if (homes.get(shard).alive && moving.putIfAbsent(shard, new ArrayList<>()) == null) {
      entitiesOf(shard).forEach(Entity::tellToStop);
      endHandOff(shard);
    }
  }

  void stopped(Machine node, String id) {
    node.entities.remove(id);
    endHandOff(shardOf(id));
  }

  private void endHandOff(String shard) {
    if (moving.containsKey(shard) && entitiesOf(shard).isEmpty()) {
      free(shard);
    }
  }

  /** The node's entities are taken for stopped, though a downed one may still run them. */
  void removed(Machine node) {
    shardsOf(node).forEach(this::free);
  }

  private void free(String shard) {
    homes.remove(shard);
    Objects.requireNonNullElse(moving.remove(shard), List.<Runnable>of()).forEach(Runnable::run);
  }

  List<String> shardsOf(Machine node) {
    return homes.keySet().stream().filter(shard -> homes.get(shard) == node).toList();
  }

  private List<Entity> entitiesOf(String shard) {
    return homes.get(shard).entities.entrySet().stream()
        .filter(entity -> shardOf(entity.getKey()).equals(shard))
        .map(Map.Entry::getValue)
        .toList();
  }
}
