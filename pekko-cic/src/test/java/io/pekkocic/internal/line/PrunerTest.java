package io.pekkocic.internal.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class PrunerTest {
  private static final Object GROUP = new Object();

  private final Interval receiver = Interval.open(GROUP, "receiver", 1);
  private final Interval dependent = Interval.open(GROUP, "dependent", 2);
  private final Interval independent = Interval.open(GROUP, "independent", 3);
  private final List<Letter> log = new ArrayList<>(List.of(Letter.marker()));
  private final Inbox inbox = new Inbox(log.get(0));
  private final Pruner pruner = new Pruner(receiver);
  private int handled;
  private long dropped;

  PrunerTest() {
    dependent.receivedFrom(receiver);
    independent.receivedFrom(dependent);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void whatMayBeNeededAgainStaysUnderItsOwnNumber(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Interval[] origins = {dependent, dependent, independent, Interval.past(GROUP, "past"), null};
    for (int i = 0; i < 2 * Pruner.UNPRUNED; i++) {
      append(origins[random.nextInt(origins.length)]);
    }
    handleAll();

    Map<Long, Letter> left = new LinkedHashMap<>();
    inbox.forEachAfter(new Position(log.get(0), 0), (letter, index) -> left.put(index, letter));
    left.values().removeIf(letter -> letter.isVoidIn(GROUP));
    for (int index = 1; index < log.size(); index++) {
      if (left.containsKey((long) index) || log.get(index).originIn(GROUP) != dependent) {
        assertThat(left.get((long) index)).as("letter %d", index).isSameAs(log.get(index));
      }
    }
    assertThat(dropped).isPositive().isEqualTo(handled - left.size());
  }

  @Test
  void aShortIntervalKeepsEverything() {
    appendFromDependent(Pruner.UNPRUNED);
    handleAll();

    assertThat(dropped).isZero();
  }

  @Test
  void aLongExchangeKeepsOneLetterOfEachStretch() {
    appendFromDependent(1 + Pruner.UNPRUNED + 100 * Pruner.STRETCH);
    handleAll();

    assertThat(dropped).isEqualTo(100 * (Pruner.STRETCH - 1));
  }

  @Test
  void aReaderOnAStretchThatIsDroppedUnderItCountsOnCorrectly() {
    appendFromDependent(Pruner.UNPRUNED + 10);
    handleAll();
    List<Long> seen = new ArrayList<>();

    inbox.forEachAfter(
        new Position(log.get(0), 0),
        (letter, index) -> {
          if (index == Pruner.UNPRUNED + 5) {
            appendFromDependent(3 * Pruner.STRETCH);
            handleAll();
          }
          if (!letter.isVoidIn(GROUP)) {
            assertThat(letter).isSameAs(log.get((int) index));
            seen.add(index);
          }
        });

    assertThat(dropped).isPositive();
    assertThat(seen).isSorted().contains(Pruner.UNPRUNED + 10L);
  }

  private void appendFromDependent(int letters) {
    for (int i = 0; i < letters; i++) {
      append(dependent);
    }
  }

  private void append(Interval origin) {
    Letter letter = new Letter(log.size(), origin, null);
    log.add(letter);
    inbox.append(letter);
  }

  private void handleAll() {
    while (handled + 1 < log.size()) {
      if (++handled >= pruner.nextAt()) {
        dropped += pruner.pruneUpTo(new Position(log.get(handled), handled));
      }
    }
  }
}
