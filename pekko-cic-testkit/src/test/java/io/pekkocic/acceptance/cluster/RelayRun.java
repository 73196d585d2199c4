package io.pekkocic.acceptance.cluster;

import static io.pekkocic.acceptance.cluster.TestCluster.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.cluster.CheckpointedSharding;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;

/** One run of the relay, seen from beside the cluster, so that watching it wakes no entity. */
final class RelayRun implements Relay.Hooks {
  private static final int HOPS = 1_000;
  static final long TOKENS = (long) Relay.SIZE * HOPS;
  // At this count, tokens all but halt until the test has done its damage, however slow that is.
  private static final long NEARLY_ALL = TOKENS * 3 / 4;

  private final AtomicLong handled = new AtomicLong();
  private final AtomicInteger ended = new AtomicInteger();
  private final Map<Integer, Set<Address>> homes = new ConcurrentHashMap<>();
  private volatile boolean crawling = true;
  private volatile long failOneIn = Long.MAX_VALUE;

  void init(ActorSystem<?> node) {
    CheckpointedSharding.init(node, Relay.entity(this));
  }

  void start(ActorSystem<?> node) {
    Relay.askAll(node, stored -> new Relay.Start(HOPS, stored));
  }

  void failOneIn(long tokens) {
    failOneIn = tokens;
  }

  /** Returns how many tokens were handled, those that were undone included. */
  long handled() {
    return handled.get();
  }

  boolean hasRunOn(ActorSystem<?> node) {
    return homes.values().stream().anyMatch(nodes -> nodes.contains(node.address()));
  }

  void awaitProgress() {
    long before = handled();
    eventually().until(() -> handled() > before + 2 * Relay.SIZE);
  }

  /** Lets the tokens run to their end unaided, and only then asks the entities. */
  void finishExactly(ActorSystem<?> node) {
    assertThat(ended).as("tokens that ended before the damage was done").hasValue(0);
    crawling = false;
    eventually().untilAsserted(() -> assertThat(ended).hasValue(Relay.SIZE));
    eventually()
        .untilAsserted(
            () ->
                assertThat(Relay.askAll(node, Relay.Report::new))
                    .isEqualTo(new Relay.Tally(TOKENS, TOKENS, 0)));
    assertThat(ended).hasValue(Relay.SIZE);
  }

  @Override
  public void started(int id, ActorSystem<?> node) {
    homes.computeIfAbsent(id, same -> ConcurrentHashMap.newKeySet()).add(node.address());
  }

  @Override
  public void midway() {
    if (crawling) {
      LockSupport.parkNanos(handled() < NEARLY_ALL ? 20_000_000 : 200_000_000);
    }
    if (handled.incrementAndGet() % failOneIn == 0) {
      throw new IllegalStateException("on purpose");
    }
  }

  @Override
  public void tokenEnded() {
    ended.incrementAndGet();
  }
}
