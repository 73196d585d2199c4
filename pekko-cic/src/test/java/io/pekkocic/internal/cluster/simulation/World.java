package io.pekkocic.internal.cluster.simulation;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.SimulatedStores;
import io.pekkocic.internal.store.format.DamageException;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A cluster of the production keepers, coordinators, links and stores, in simulated time.
 *
 * <p>Packets may be lost, repeated, reordered or cut off in either direction. Processes may pause
 * or die, and a downed one may run on. Each node hears late who the coordinator is. The store may
 * fail a call and apply it all the same, at any later time, but keeps what it has acknowledged.
 */
final class World {

  private static final List<GroupSettings> SETTINGS =
      Stream.of("", "protocol = fi", "limits.retained-messages = 60")
          .map(
              own -> "pekko.cic { recovery.max-attempts = 3, commit.interval = 200ms\n" + own + "}")
          .map(text -> ConfigFactory.parseString(text).withFallback(ConfigFactory.load()))
          .map(config -> GroupSettings.of(config, "default", World.class.getClassLoader()))
          .toList();

  final CheckpointException anyFailure = new CheckpointException("on purpose");
  final Timeline time;
  final Checker checker = new Checker();
  final SimulatedStores stores;
  final Sharding sharding;
  final GroupSettings settings;
  final int packetBytes;
  final List<String> members;
  final Map<String, Integer> starts = new HashMap<>();
  final Map<String, Long> counts = new TreeMap<>();
  final Map<String, Long> slowestReplies = new HashMap<>();
  final Set<String> rolledBack = new HashSet<>();

  /** Oldest first. */
  final Map<String, Machine> machines = new LinkedHashMap<>();

  final Set<String> gone = new HashSet<>();
  final Set<List<Machine>> cut = new HashSet<>();
  Faults faults = Faults.NONE;
  long storeDownUntil;
  long inputs;

  /** Who a member sends to: any other, unless a test says otherwise. */
  UnaryOperator<String> traffic;

  /** With {@code varied}, the seed also chooses the settings and the sizes of packets. */
  World(long seed, int nodes, int memberCount, boolean varied) {
    time = new Timeline(seed);
    stores = new SimulatedStores(varied, varied && time.oneIn(3));
    sharding = new Sharding(this, Math.max(1, memberCount * 2 / 3));
    settings = varied ? time.pick(SETTINGS) : SETTINGS.get(0);
    packetBytes = varied && time.oneIn(4) ? 128 : 60_000;
    members = IntStream.range(0, memberCount).mapToObj(i -> "m" + i).toList();
    traffic = sender -> time.pick(members);
    IntStream.range(0, nodes).forEach(i -> join());
  }

  /** A loner exchanges no mail, and never fails. */
  static boolean isLoner(String id) {
    return id.startsWith("loner");
  }

  String receiverFor(String sender) {
    return traffic.apply(sender);
  }

  /** Has an outsider start a chain of so many messages, and wait for a held reply. */
  void input(String id, int hops) {
    sharding.with(
        id,
        entity -> {
          inputs++;
          entity.tell(new Account.Token(0, 0, hops, false).from(""));
        });
  }

  Machine join() {
    Machine node = new Machine(this, "n" + machines.size());
    machines.put(node.name(), node);
    membersChanged();
    return node;
  }

  /** Has a node shut down: after handing its shards off, unless all nodes are known to be going. */
  void leave(Machine node, boolean handsOff) {
    node.leaving = true;
    if (handsOff) {
      sharding.handOffAll(node);
    }
    leaveWhenHandedOff(node, handsOff);
  }

  private void leaveWhenHandedOff(Machine node, boolean waits) {
    if (waits && !sharding.shardsOf(node).isEmpty()) {
      node.after(10 * Clock.MILLISECOND, () -> leaveWhenHandedOff(node, true));
    } else {
      node.post(node.keeper::leave);
    }
  }

  void hasLeft(Machine node) {
    node.alive = false;
    count("nodes left");
    time.after(time.upTo(300), () -> down(node));
  }

  void down(Machine node) {
    if (gone.add(node.name())) {
      time.after(time.upTo(100), () -> sharding.removed(node));
      membersChanged();
    }
  }

  /** Each node hears in its own time, and one that is downed never does. */
  private void membersChanged() {
    for (Machine node : up()) {
      node.after(
          time.upTo(150),
          () -> {
            if (!gone.contains(node.name())) {
              node.leader = up().get(0);
              Optional.ofNullable(node.coordination).ifPresent(Coordination::membersChanged);
            }
          });
    }
  }

  /** Returns the nodes that are not downed or removed, dead ones included. */
  List<Machine> up() {
    return machines.values().stream().filter(node -> !gone.contains(node.name())).toList();
  }

  List<Machine> hosts() {
    return up().stream().filter(node -> node.alive && !node.leaving).toList();
  }

  void isolate(Machine node) {
    for (Machine other : machines.values()) {
      if (other != node) {
        cut.add(List.of(node, other));
        cut.add(List.of(other, node));
      }
    }
  }

  void carry(Machine from, String name, byte[] packet) {
    Machine to = machines.get(name);
    if ((!cut.isEmpty() && cut.contains(List.of(from, to))) || time.oneIn(faults.lostPacket())) {
      return;
    }
    for (int copies = time.oneIn(faults.repeatedPacket()) ? 2 : 1; copies > 0; copies--) {
      to.after(time.upTo(time.oneIn(faults.latePacket()) ? 120 : 1), () -> to.received(packet));
    }
  }

  long storeDelay() {
    return time.upTo(time.oneIn(faults.latePacket()) ? 150 : 3);
  }

  void checkNewestLine() {
    try {
      checker.stored(stores.newestLine());
    } catch (IOException | DamageException e) {
      throw new AssertionError("a line that counts is not whole", e);
    }
  }

  void replied(String id, long version, long askedAt) {
    checker.replied(id, version);
    slowestReplies.merge(id, time.now() - askedAt, Math::max);
  }

  void rolledBack(String id) {
    Checker.require(!isLoner(id), "%s is rolled back, and depends on nobody", id);
    rolledBack.add(id);
  }

  /** Runs until all mail is handled and stored, which it must be once nothing more goes wrong. */
  void settle() {
    faults = Faults.NONE;
    for (int quiet = 0, tries = 0; quiet < 2; tries++) {
      Checker.require(tries < 300, "%s messages stay in transit", checker.inTransit());
      long lines = checker.lines;
      CompletableFuture<Void> stored = new CompletableFuture<>();
      Machine node = time.pick(hosts());
      node.post(() -> node.keeper.commit(stored, List.of()));
      Checker.require(
          time.runUntil(stored::isDone, 20_000), "a commit on %s never ends", node.name());
      time.run(100);
      boolean done = !stored.isCompletedExceptionally() && up().equals(hosts());
      quiet = done && lines == checker.lines && checker.inTransit() == 0 ? quiet + 1 : 0;
    }
  }

  void count(String what) {
    count(what, 1);
  }

  void count(String what, long times) {
    counts.merge(what, times, Long::sum);
  }
}
