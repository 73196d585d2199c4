package io.pekkocic.internal.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Line finding and undoing, against versions that follow the definitions. */
final class IntervalTest {
  private static final Object GROUP = new Object();

  private final List<Interval> intervals = new ArrayList<>();
  private final Map<Interval, Set<Interval>> dependsOn = new HashMap<>();

  @Test
  void theLineIsTheLargestReadySetThatHoldsAllItDependsOn() {
    for (long seed = 0; seed < 500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      grow(random);
      // The line moves several times, as more intervals become ready.
      List<Interval> notReady = some(random, intervals, 4);
      for (int move = 0; move < 3; move++) {
        Interval.advanceLine(
            intervals.stream().filter(interval -> !interval.isInLine()).toList(), notReady);
        assertThat(intervals.stream().filter(Interval::isInLine))
            .as("seed %d", seed)
            .containsExactlyElementsOf(largestLineWithout(notReady));
        notReady = some(random, notReady, 2);
      }
    }
  }

  @Test
  void undoingLeavesExactlyThatLine() {
    for (long seed = 0; seed < 500; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      grow(random);
      List<Interval> failed = some(random, intervals, 8);
      Interval.undo(failed);
      assertThat(intervals.stream().filter(interval -> !interval.isUndone()))
          .as("seed %d", seed)
          .containsExactlyElementsOf(largestLineWithout(failed));
    }
  }

  @Test
  void anIntervalRemembersAnyNumberOfSendersWhateverTheirSerials() {
    for (int late = 0; late < 200; late++) {
      List<Interval> senders =
          IntStream.range(0, 200).mapToObj(i -> Interval.open(GROUP, "s", i * 64L)).toList();
      Interval receiver = Interval.open(GROUP, "r", 1);
      senders.forEach(receiver::receivedFrom);
      senders.forEach(receiver::receivedFrom);
      receiver.close();
      Interval.undo(List.of(senders.get(late)));
      assertThat(receiver.isUndone()).isTrue();
    }
  }

  /** Builds a random graph, cycles included. */
  private void grow(SplittableRandom random) {
    intervals.clear();
    dependsOn.clear();
    for (int i = 1 + random.nextInt(30); i > 0; i--) {
      Interval interval = Interval.open(GROUP, "m", random.nextInt(16));
      intervals.add(interval);
      dependsOn.put(interval, new HashSet<>());
    }
    for (Interval receiver : intervals) {
      for (Interval sender : some(random, intervals, intervals.size())) {
        receiver.receivedFrom(sender);
        dependsOn.get(receiver).add(sender);
      }
      receiver.close();
    }
  }

  private List<Interval> largestLineWithout(List<Interval> excluded) {
    List<Interval> line = new ArrayList<>(intervals);
    line.removeAll(excluded);
    for (boolean shrank = true; shrank; ) {
      Set<Interval> before = Set.copyOf(line);
      shrank = line.removeIf(interval -> !before.containsAll(dependsOn.get(interval)));
    }
    return line;
  }

  private static List<Interval> some(SplittableRandom random, List<Interval> all, int oneIn) {
    return all.stream().filter(interval -> random.nextInt(oneIn) == 0).toList();
  }
}
