package io.pekkocic.internal.cluster.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.pekkocic.internal.settings.Clock;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;

/**
 * The cluster's promises, in simulated time. {@code -Dpekkocic.seed} names the first seed, and
 * {@code -Dpekkocic.seeds} their number. One seed in a thousand has 100 nodes.
 */
class ClusterSimulationTest {
  private static final long FIRST = Long.getLong("pekkocic.seed", 1);
  private static final long SEEDS =
      Long.getLong("pekkocic.seeds", Boolean.getBoolean("pekkocic.long") ? 100_000 : 300);
  private static final long SECOND = 1_000 * Clock.MILLISECOND;
  private static final Logger STORE_LOG =
      (Logger) LoggerFactory.getLogger("io.pekkocic.internal.store");

  @BeforeAll
  static void quiet() {
    STORE_LOG.setLevel(Level.ERROR);
  }

  @AfterAll
  static void loud() {
    STORE_LOG.setLevel(null);
  }

  @Test
  void everyLineIsConsistentAndNoAcknowledgedWorkIsLost() {
    Map<String, Long> counts = new TreeMap<>();
    for (long seed = FIRST; seed < FIRST + SEEDS; seed++) {
      RandomRun run = new RandomRun(seed, seed % 1_000 == 0 ? 100 : 0);
      try {
        World world = run.run();
        world.count("lines", world.checker.lines);
        world.count("lines with mail in transit", world.checker.linesWithMail);
        world.count("held replies", world.checker.replies);
        world.counts.forEach((what, count) -> counts.merge(what, count, Long::sum));
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError("seed %d, after %s: %s".formatted(seed, run.story, e), e);
      }
    }
    System.out.printf("%d seeds from %d: %s%n", SEEDS, FIRST, counts);
    if (SEEDS >= 300) {
      assertThat(counts)
          .containsKeys(
              "coordinators fenced off",
              "late writes",
              "lines with mail in transit",
              "messages set aside",
              "nodes dismissed alive",
              "nodes left",
              "nodes lost",
              "rollbacks for a member",
              "rollbacks for another node",
              "writes failed");
    }
  }

  @Test
  void aBlockedEntityHoldsUpOnlyThoseThatHadItsMail() {
    World world = threePairs();
    world.sharding.with("m0", entity -> entity.block(60 * SECOND));
    world.input("m0", 1);
    world.time.run(20);
    askAll(world, 0, "m1");
    askAll(world, 2, "m2", "m3", "m4", "m5");

    assertThat(world.slowestReplies).containsOnlyKeys("m2", "m3", "m4", "m5");
    assertThat(world.slowestReplies.values()).allMatch(nanos -> nanos < SECOND / 5);
  }

  @Test
  void aLostNodeHoldsUpAndUndoesOnlyThoseThatHadItsMail() {
    World world = threePairs();
    Machine lost = world.hosts().get(2);
    world.storeDownUntil = world.time.now() + SECOND / 10;
    world.input("m4", 1);
    world.time.run(50);
    lost.alive = false;
    world.time.run(1_000);
    world.slowestReplies.clear();
    askAll(world, 0, "m5");
    askAll(world, 2, "m0", "m1", "m2", "m3");

    assertThat(world.slowestReplies).containsOnlyKeys("m0", "m1", "m2", "m3");
    assertThat(world.slowestReplies.values()).allMatch(nanos -> nanos < SECOND / 10);

    world.down(lost);
    world.settle();
    assertThat(world.rolledBack).containsOnly("m5");
  }

  @ParameterizedTest(name = "{0} nodes")
  @ValueSource(ints = {3, 10, 100})
  void theCoordinatorHandlesASummaryForEachNodeAndNoMembersBytes(int nodes) {
    Map<String, Long> few = bytesPerLine(nodes, 2);
    Map<String, Long> many = bytesPerLine(nodes, nodes == 100 ? 4 : 40);
    System.out.printf("%d nodes, for each line: %s, and with more members %s%n", nodes, few, many);

    assertThat(many.get("bytes to the coordinator")).isLessThan(nodes * (600 + 16L * nodes));
    assertThat(many.get("bytes from the coordinator")).isLessThan(nodes * (200 + 16L * nodes));
  }

  private static Map<String, Long> bytesPerLine(int nodes, int membersEach) {
    World world = new World(1, nodes, nodes * membersEach, false);
    world.members.forEach(id -> world.input(id, 0));
    world.settle();
    world.counts.clear();
    long before = world.checker.lines;
    world.members.forEach(id -> world.input(id, 20));
    world.settle();
    Map<String, Long> perLine = new TreeMap<>();
    long lines = world.checker.lines - before;
    world.counts.forEach((what, count) -> perLine.put(what, count / lines));
    return perLine;
  }

  /** Three nodes. Each even member sends to the next one, which is on another node. */
  private static World threePairs() {
    World world = new World(1, 3, 9, false);
    List<Machine> nodes = world.hosts();
    int[] homes = {0, 1, 1, 0, 2, 1};
    for (int i = 0; i < homes.length; i++) {
      world.sharding.place("m" + i, nodes.get(homes[i]));
      world.input("m" + i, 0);
    }
    world.traffic = sender -> "m" + (Integer.parseInt(sender.substring(1)) ^ 1);
    world.settle();
    world.slowestReplies.clear();
    return world;
  }

  private static void askAll(World world, int hops, String... ids) {
    for (int turn = 0; turn < 20; turn++) {
      Stream.of(ids).forEach(id -> world.input(id, hops));
      world.time.run(150);
    }
  }
}
