package io.pekkocic.internal.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** Line finding and undoing, against versions that follow the definitions. */
final class LineFinderTest {
  private static final Object GROUP = new Object();
  private static final int SEEDS = 1_000;

  /** An interval that has handled a letter from each of some others. */
  private static final class Node extends Interval {
    final Set<Node> senders = new HashSet<>();

    Node(long order) {
      super(GROUP, "m", order, order);
    }

    void handle(List<Node> origins, SplittableRandom random) {
      Letter start = Letter.marker();
      Letter last = start;
      long newest = 0;
      for (Node origin : origins) {
        senders.add(origin);
        if (random.nextInt(5) == 0) {
          needs(origin);
        } else {
          Letter letter = new Letter("", origin, null);
          last.link(letter);
          last = letter;
          newest = Math.max(newest, origin.order());
        }
      }
      handled(start, last, newest);
    }
  }

  private final List<Node> intervals = new ArrayList<>();
  private LineFinder<Node> finder = new LineFinder<>();

  @Test
  void aSearchFindsTheLargestReadySetThatHoldsAllItDependsOn() {
    for (long seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      grow(random);
      List<Node> notReady = intervals;
      while (!notReady.isEmpty()) {
        notReady = readyAllBut(some(random, notReady, 3), notReady);
        if (random.nextBoolean()) {
          finder.passOldest(passed -> {});
        }
        finder.search(passed -> {});
        assertThat(line()).as("seed %d", seed).isEqualTo(largestLineWithout(notReady));
        assertThat(finder.size()).isEqualTo(intervals.size() - line().size());
      }
    }
  }

  @Test
  void passingTheOldestFindsTheLongestPrefixThatIsALine() {
    for (long seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      grow(random);
      List<Node> notReady = intervals;
      while (!notReady.isEmpty()) {
        notReady = readyAllBut(some(random, notReady, 6), notReady);
        finder.passOldest(passed -> {});
        assertThat(line()).as("seed %d", seed).isEqualTo(longestPrefixWithout(notReady));
      }
    }
  }

  @Test
  void undoingLeavesExactlyThatLineWhichThenPasses() {
    for (long seed = 0; seed < SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      grow(random);
      List<Node> failed = some(random, intervals, 8);
      readyAllBut(failed, intervals);
      if (random.nextBoolean()) {
        finder.search(passed -> {});
      }
      List<Node> undone = finder.undo(failed);
      finder.search(passed -> {});
      assertThat(line()).as("seed %d", seed).isEqualTo(largestLineWithout(failed));
      assertThat(undone).isEqualTo(intervals.stream().filter(it -> !it.isInLine()).toList());
      assertThat(undone).allMatch(Interval::isUndone);
    }
  }

  /** Builds a random graph with cycles, in which intervals mostly hear from their neighbours. */
  private void grow(SplittableRandom random) {
    intervals.clear();
    finder = new LineFinder<>();
    for (int order = 1, last = 1 + random.nextInt(30); order <= last; order++) {
      intervals.add(new Node(order));
    }
    intervals.forEach(finder::opened);
    int reach = 1 + random.nextInt(intervals.size());
    for (int i = 0; i < intervals.size(); i++) {
      List<Node> near =
          intervals.subList(Math.max(0, i - reach), Math.min(intervals.size(), i + reach + 1));
      intervals.get(i).handle(some(random, near, near.size()), random);
    }
  }

  private List<Node> readyAllBut(List<Node> excepted, List<Node> among) {
    among.stream().filter(it -> !excepted.contains(it)).forEach(finder::ready);
    return excepted;
  }

  private List<Node> line() {
    return intervals.stream().filter(Interval::isInLine).toList();
  }

  private List<Node> largestLineWithout(List<Node> excluded) {
    List<Node> line = new ArrayList<>(intervals);
    line.removeAll(excluded);
    for (boolean shrank = true; shrank; ) {
      Set<Node> before = Set.copyOf(line);
      shrank = line.removeIf(interval -> !before.containsAll(interval.senders));
    }
    return line;
  }

  private List<Node> longestPrefixWithout(List<Node> excluded) {
    for (int end = intervals.size(); ; end--) {
      List<Node> prefix = intervals.subList(0, end);
      if (prefix.stream()
          .allMatch(it -> !excluded.contains(it) && prefix.containsAll(it.senders))) {
        return prefix;
      }
    }
  }

  private static List<Node> some(SplittableRandom random, List<Node> all, int oneIn) {
    return all.stream().filter(interval -> random.nextInt(oneIn) == 0).toList();
  }
}
