package io.pekkocic.testkit.history;

import static io.pekkocic.testkit.history.Checkpoint.Kind.BASIC;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

/** Holds the checker to the definitions, applied by brute force to small random histories. */
class CheckerTest {

  @Test
  void aCheckpointIsUselessJustIfNoConsistentGlobalCheckpointHasIt() {
    Set<Boolean> outcomes = new HashSet<>();
    forRandomHistories(
        true,
        (history, checker) -> {
          List<Checkpoint> useless = new ArrayList<>(checkpoints(history));
          lines(history).forEach(useless::removeAll);
          assertThat(checker.uselessCheckpoints()).isEqualTo(useless);
          outcomes.add(useless.isEmpty());
        });
    assertThat(outcomes).hasSize(2);
  }

  @Test
  void findsWhatIsConsistentAndTheNewestLine() {
    forRandomHistories(
        false,
        (history, checker) -> {
          List<List<Checkpoint>> lines = lines(history);
          assertThat(globalCheckpoints(history).stream().filter(checker::isConsistent))
              .isEqualTo(lines);
          // Lines form a lattice, so the last in lexical order is the newest for every process.
          assertThat(checker.newestLine()).isEqualTo(lines.get(lines.size() - 1));
        });
  }

  @Test
  void findsShortestZigzagPathsAndJudgesTimestamps() {
    Set<Boolean> outcomes = new HashSet<>();
    forRandomHistories(
        false,
        (history, checker) -> {
          boolean zConsistent = true;
          for (Checkpoint from : checkpoints(history)) {
            for (Checkpoint to : checkpoints(history)) {
              int length = shortestLength(history, from, to);
              Optional<ZigzagPath> path = checker.shortestZigzagPath(from, to);
              assertThat(path.map(p -> p.messages().size()).orElse(0)).isEqualTo(length);
              path.ifPresent(CheckerTest::assertIsZigzag);
              zConsistent &= length == 0 || from.timestamp() < to.timestamp();
            }
          }
          assertThat(checker.isZConsistent()).isEqualTo(zConsistent);
          for (ZigzagPath path : checker.zInconsistency().stream().toList()) {
            assertIsZigzag(path);
            assertThat(path.from().timestamp()).isGreaterThanOrEqualTo(path.to().timestamp());
          }
          outcomes.add(zConsistent);
        });
    assertThat(outcomes).hasSize(2);
  }

  @Test
  void tellsOrphansFromMessagesInTransit() {
    History history =
        History.builder()
            .send("a", "lost", "b")
            .send("a", "early", "b")
            .checkpoint("a", BASIC, 2)
            .send("a", "late", "b")
            .receive("b", "late")
            .checkpoint("b", BASIC, 3)
            .receive("b", "early")
            .build();
    Checker checker = Checker.of(history);
    List<Checkpoint> last = List.of(history.checkpoint("b", 2), history.checkpoint("a", 2));

    assertThat(checker.orphans(last)).hasToString("[late]");
    assertThat(checker.inTransit(last)).hasToString("[lost, early]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> checker.isConsistent(last.subList(0, 1)))
        .withMessageEndingWith("none of a");
  }

  @Test
  void followsADominoEffectThroughAMillionEvents() {
    int messages = 333_334;
    HistoryBuilder builder = History.builder();
    for (int m = 0; m < messages; m++) {
      String from = m % 2 == 0 ? "a" : "b";
      String to = m % 2 == 0 ? "b" : "a";
      builder.send(from, m, to, "", "").receive(to, m).checkpoint(to, BASIC, m + 2);
    }
    History history = builder.build();
    Checker checker = Checker.of(history);

    assertThat(checker.uselessCheckpoints().size()).isEqualTo(messages - 1);
    assertThat(checker.newestLine()).hasToString("[a#1, b#1]");
    assertThat(checker.isZConsistent()).isFalse();
    Checkpoint last = history.checkpoint("b", messages / 2 + 1);
    ZigzagPath back = checker.shortestZigzagPath(last, history.checkpoint("b", 2)).orElseThrow();
    assertThat(back.messages().size()).isEqualTo(messages);
  }

  /** With {@code closed}, each process ends on a checkpoint, which stands for its live state. */
  private static void forRandomHistories(boolean closed, BiConsumer<History, Checker> check) {
    for (int seed = 0; seed < 600; seed++) {
      History history = randomHistory(new Random(seed), closed);
      try {
        check.accept(history, Checker.of(history));
      } catch (AssertionError e) {
        throw new AssertionError("seed " + seed, e);
      }
    }
  }

  private static History randomHistory(Random random, boolean closed) {
    int processes = 2 + random.nextInt(3);
    HistoryBuilder builder = History.builder();
    List<int[]> inTransit = new ArrayList<>();
    for (int step = 0, steps = 5 + random.nextInt(30); step < steps; step++) {
      int choice = random.nextInt(4);
      if (choice == 0) {
        builder.checkpoint("P" + random.nextInt(processes), BASIC, step + random.nextInt(6));
      } else if (choice == 1 || inTransit.isEmpty()) {
        int to = random.nextInt(processes);
        builder.send("P" + random.nextInt(processes), step, "P" + to);
        inTransit.add(new int[] {step, to});
      } else {
        int[] message = inTransit.remove(random.nextInt(inTransit.size()));
        builder.receive("P" + message[1], message[0]);
      }
    }
    for (int process = 0; closed && process < processes; process++) {
      builder.checkpoint("P" + process, BASIC, 100);
    }
    return builder.build();
  }

  private static List<Checkpoint> checkpoints(History history) {
    return history.processes().stream().flatMap(p -> history.checkpointsOf(p).stream()).toList();
  }

  private static List<List<Checkpoint>> globalCheckpoints(History history) {
    List<List<Checkpoint>> all = List.of(List.of());
    for (String process : history.processes()) {
      List<List<Checkpoint>> longer = new ArrayList<>();
      for (List<Checkpoint> prefix : all) {
        for (Checkpoint checkpoint : history.checkpointsOf(process)) {
          List<Checkpoint> global = new ArrayList<>(prefix);
          global.add(checkpoint);
          longer.add(global);
        }
      }
      all = longer;
    }
    return all;
  }

  /** The global checkpoints whose past holds the send of every receive in it. */
  private static List<List<Checkpoint>> lines(History history) {
    List<List<Checkpoint>> lines = new ArrayList<>();
    for (List<Checkpoint> global : globalCheckpoints(history)) {
      Set<Event> past = new HashSet<>();
      for (Checkpoint checkpoint : global) {
        List<Event> events = history.eventsOf(checkpoint.process());
        past.addAll(events.subList(0, events.indexOf(checkpoint)));
      }
      if (past.stream()
          .allMatch(
              e -> !(e instanceof Event.Receive r) || past.contains(new Event.Send(r.message())))) {
        lines.add(global);
      }
    }
    return lines;
  }

  private static int shortestLength(History history, Checkpoint from, Checkpoint to) {
    List<Checkpoint> reached = List.of(from);
    for (int length = 1; length <= history.messages().size(); length++) {
      List<Checkpoint> starts = reached;
      reached =
          history.messages().stream()
              .filter(m -> starts.stream().anyMatch(start -> inOrder(start, m.sentAfter(), 0)))
              .flatMap(m -> m.receivedAfter().stream())
              .toList();
      if (reached.stream().anyMatch(arrival -> inOrder(arrival, to, 1))) {
        return length;
      }
    }
    return 0;
  }

  private static void assertIsZigzag(ZigzagPath path) {
    Checkpoint reached = path.from();
    for (Message message : path.messages()) {
      assertThat(inOrder(reached, message.sentAfter(), 0)).isTrue();
      reached = message.receivedAfter().orElseThrow();
    }
    assertThat(inOrder(reached, path.to(), 1)).isTrue();
  }

  private static boolean inOrder(Checkpoint first, Checkpoint second, int leastGap) {
    return first.process().equals(second.process()) && first.number() + leastGap <= second.number();
  }
}
