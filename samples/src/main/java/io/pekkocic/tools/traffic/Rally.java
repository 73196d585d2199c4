package io.pekkocic.tools.traffic;

import io.pekkocic.Checkpointed;
import io.pekkocic.cluster.CheckpointedSharding;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/**
 * Sharded entities that each pass a message on to one on the other node, at random. A message is an
 * array of bytes, which has no manifest and is serialized as itself.
 */
final class Rally {
  static final int MESSAGE_BYTES = 100;

  private static final EntityTypeKey<byte[]> PLAYERS = EntityTypeKey.create(byte[].class, "player");
  private static final byte[] WAKE_UP = {};

  private final boolean checkpointed;
  private final Map<String, Address> places = new ConcurrentHashMap<>();
  private final Map<Address, List<String>> opponents = new ConcurrentHashMap<>();
  private final LongAdder handled = new LongAdder();
  private volatile boolean over;

  Rally(boolean checkpointed) {
    this.checkpointed = checkpointed;
  }

  void host(ActorSystem<?> node) {
    var players = Entity.of(PLAYERS, entity -> player(node, entity.getEntityId()));
    if (checkpointed) {
      CheckpointedSharding.init(node, players);
    } else {
      ClusterSharding.get(node).init(players);
    }
  }

  /** Starts the next player, and returns true once there are enough and both nodes have some. */
  boolean gather(ActorSystem<?> node, int players) {
    boolean enough = places.size() >= players && places.values().stream().distinct().count() > 1;
    if (!enough) {
      IntStream.range(0, Math.max(players, places.size() + 1))
          .mapToObj(Integer::toString)
          .filter(id -> !places.containsKey(id))
          .forEach(id -> tell(node, id, WAKE_UP));
    }
    return enough;
  }

  /** Puts one more message in flight. */
  void serve(ActorSystem<?> node) {
    byte[] message = new byte[MESSAGE_BYTES];
    ThreadLocalRandom.current().nextBytes(message);
    pass(node, message);
  }

  long handled() {
    return handled.sum();
  }

  void end() {
    over = true;
  }

  private Behavior<byte[]> player(ActorSystem<?> node, String id) {
    if (!checkpointed) {
      return play(node, id, new AtomicLong());
    }
    return Checkpointed.actor(
        id,
        Long.class,
        member -> {
          AtomicLong count = new AtomicLong(member.restored().orElse(0L));
          member.saves(count::get);
          return play(node, id, count);
        });
  }

  private Behavior<byte[]> play(ActorSystem<?> node, String id, AtomicLong count) {
    places.put(id, node.address());
    return Behaviors.receiveMessage(
        message -> {
          if (message.length == MESSAGE_BYTES && !over) {
            count.incrementAndGet();
            handled.increment();
            pass(node, message);
          }
          return Behaviors.same();
        });
  }

  private void pass(ActorSystem<?> node, byte[] message) {
    List<String> ids = opponents.computeIfAbsent(node.address(), this::playersAwayFrom);
    tell(node, ids.get(ThreadLocalRandom.current().nextInt(ids.size())), message);
  }

  private List<String> playersAwayFrom(Address node) {
    return places.keySet().stream().filter(id -> !node.equals(places.get(id))).toList();
  }

  private static void tell(ActorSystem<?> node, String id, byte[] message) {
    ClusterSharding.get(node).entityRefFor(PLAYERS, id).tell(message);
  }
}
