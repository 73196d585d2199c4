package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** One seed's run: work and mishaps at random, and then calm, in which all must come right. */
final class RandomRun {
  private static final int BUSY_MILLIS = 1_500;

  final World world;
  final List<String> story = new ArrayList<>();
  private final Timeline time;

  /** Whether nothing happens that may lose or undo work. */
  private final boolean gentle;

  RandomRun(long seed, int nodes) {
    SplittableRandom shape = new SplittableRandom(~seed);
    int count = nodes > 0 ? nodes : shape.nextInt(1, 6);
    world = new World(seed, count, count + shape.nextInt(2, count + 8), true);
    time = world.time;
    gentle = time.oneIn(4);
  }

  World run() {
    world.faults = Faults.random(time, !gentle);
    if (time.oneIn(2)) {
      // Chains, so that one member's trouble reaches only some others.
      List<String> all = world.members;
      world.traffic =
          from -> all.get(Math.min(all.size() - 1, all.indexOf(from) + time.random.nextInt(3)));
    }
    for (int left = 4 * world.members.size(); left > 0; left--) {
      boolean loner = time.oneIn(4);
      String id = loner ? "loner" + time.random.nextInt(3) : time.pick(world.members);
      time.after(
          time.upTo(BUSY_MILLIS), () -> world.input(id, loner ? 0 : time.random.nextInt(14)));
    }
    long last = 0;
    for (int left = time.random.nextInt(8); left > 0; left--) {
      // Often hard upon the one before, while the cluster is still recovering from that.
      last = time.oneIn(2) && last > 0 ? last + time.upTo(150) : time.upTo(BUSY_MILLIS);
      time.after(Math.min(last, BUSY_MILLIS * Clock.MILLISECOND), this::mishap);
    }
    time.run(BUSY_MILLIS + 1_200);
    world.cut.clear();
    world.machines.values().stream()
        .filter(it -> world.gone.contains(it.name()))
        .forEach(it -> it.alive = false);
    if (world.hosts().isEmpty()) {
      world.faults = Faults.NONE;
      Checker.require(
          time.runUntil(() -> world.up().isEmpty(), 30_000), "%s never leave", "some nodes");
      world.join();
    }
    world.settle();
    if (gentle) {
      Checker.require(
          world.rolledBack.isEmpty(), "%s are rolled back for nothing", world.rolledBack);
      Checker.require(
          world.checker.storedInputs() == world.inputs,
          "%s inputs are lost",
          world.inputs - world.checker.storedInputs());
    }
    return world;
  }

  private void mishap() {
    List<Machine> hosts = world.hosts();
    if (hosts.isEmpty()) {
      return;
    }
    // The oldest has the coordinator.
    Machine node = time.oneIn(3) ? hosts.get(0) : time.pick(hosts);
    int kind = time.random.nextInt(gentle ? 8 : 14);
    story.add(
        "%d ms: mishap %d at %s".formatted(time.now() / Clock.MILLISECOND, kind, node.name()));
    switch (kind) {
      case 0 -> world.join();
      case 1 -> IntStream.range(0, 3).forEach(i -> world.sharding.moveOne());
      case 2 -> leaveUnlessLast(node);
      case 3 -> node.pausedUntil = time.now() + time.upTo(1_100);
      case 4 -> partition(node, time.pick(hosts));
      case 5 -> world.storeDownUntil = time.now() + time.upTo(800);
      case 6 -> world.sharding.with(time.pick(world.members), it -> it.block(time.upTo(1_000)));
      case 7 -> leaveUnlessLast(hosts.get(0));
      case 8, 9 -> kill(node);
      case 10 -> downAlive(node);
      case 11 -> hosts.forEach(this::kill);
      case 12 -> hosts.forEach(any -> world.leave(any, false));
      default -> takeForGone(node, hosts.get(0));
    }
  }

  private void leaveUnlessLast(Machine node) {
    if (world.hosts().size() == 1) {
      world.join();
    }
    world.leave(node, true);
  }

  private void partition(Machine node, Machine other) {
    if (node == other) {
      world.isolate(node);
    } else {
      world.cut.add(List.of(node, other));
    }
    time.after(time.upTo(1_100), world.cut::clear);
  }

  private void kill(Machine node) {
    node.alive = false;
    time.after(time.upTo(700), () -> world.down(node));
    if (time.oneIn(2)) {
      time.after(time.upTo(900), world::join);
    }
  }

  /** It runs on, with its entities and any coordinator, and may be heard again. */
  private void downAlive(Machine node) {
    if (time.oneIn(2)) {
      partition(node, node);
    } else {
      node.pausedUntil = time.now() + time.upTo(1_000);
    }
    time.after(time.upTo(500), () -> world.down(node));
    for (String id : List.copyOf(node.entities.keySet())) {
      node.after(time.upTo(1_100), () -> tellDirectly(node, id));
    }
  }

  private void tellDirectly(Machine node, String id) {
    Entity entity = node.entities.get(id);
    if (entity != null) {
      entity.tell(new Account.Token(0, 0, World.isLoner(id) ? 0 : 3, false).from(""));
    }
  }

  /** The coordinator's view of the cluster lacks a healthy node for a moment. */
  private void takeForGone(Machine node, Machine oldest) {
    if (oldest.coordination != null) {
      world.gone.add(node.name());
      oldest.coordination.membersChanged();
      world.gone.remove(node.name());
      oldest.after(
          time.upTo(300),
          () -> Optional.ofNullable(oldest.coordination).ifPresent(Coordination::membersChanged));
    }
  }
}
