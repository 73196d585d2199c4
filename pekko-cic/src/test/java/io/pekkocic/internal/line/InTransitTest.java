package io.pekkocic.internal.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The batches of letters in transit, against a look at every letter. */
final class InTransitTest {
  private static final Object GROUP = new Object();

  @Test
  void batchesHoldWhatCrossesTheLineOnceAndInEachSendersOrder() {
    for (long seed = 0; seed < 300; seed++) {
      new Receiver(seed).run();
    }
  }

  @Test
  void aStoredBatchGoesOnCountingFromWhereItWas() {
    Letter start = Letter.marker();
    Inbox inbox = new Inbox(start);
    List<Letter> rest =
        Stream.of("a", "b").map(text -> new Letter(text, Interval.past(GROUP, "s"), null)).toList();
    rest.forEach(inbox::append);
    InTransit inTransit = new InTransit(GROUP);
    inTransit.addStored(7, 5, rest, 0);

    assertThat(inTransit.update(inbox, new Position(start, 0), () -> 8)).isFalse();
    assertThat(inTransit.update(inbox, new Position(rest.get(0), 1), () -> 8)).isTrue();
    assertThat(inTransit.batches())
        .singleElement()
        .returns(7L, InTransit.Batch::number)
        .returns(6, InTransit.Batch::delivered);
    assertThat(inTransit.update(inbox, new Position(rest.get(1), 2), () -> 8)).isTrue();
    assertThat(inTransit.isQuiet(new Position(rest.get(1), 2))).isTrue();
  }

  @Test
  void revisedLettersAreStoredAnewAndThoseBehindThemAreNot() {
    Letter start = Letter.marker();
    Inbox inbox = new Inbox(start);
    List<Letter> letters =
        Stream.of("a", "b", "c", "d")
            .map(text -> new Letter(text, Interval.past(GROUP, "s"), null))
            .toList();
    letters.forEach(inbox::append);
    InTransit inTransit = new InTransit(GROUP);
    inTransit.addStored(7, 5, letters, 0);
    letters.get(1).spend();
    inTransit.revise(letters.get(1));
    inTransit.revise(letters.get(2));

    assertThat(inTransit.update(inbox, new Position(start, 0), () -> 8)).isTrue();
    assertThat(inTransit.update(inbox, new Position(start, 0), () -> 9)).isFalse();

    assertThat(inTransit.batches()).extracting(InTransit.Batch::number).containsExactly(8L, 7L);
    assertThat(inTransit.batches()).extracting(InTransit.Batch::delivered).containsExactly(0, 8);
    assertThat(inTransit.batches().get(0).letters())
        .containsExactly(letters.get(0), letters.get(2));
  }

  /**
   * A queue whose letters come from intervals that the line passes, or that are undone, at random.
   */
  private static final class Receiver {
    private final long seed;
    private final SplittableRandom random;
    private final List<Letter> log = new ArrayList<>(List.of(Letter.marker()));
    private final Inbox inbox = new Inbox(log.get(0));
    private final Interval[] senders = new Interval[3];
    private final InTransit inTransit = new InTransit(GROUP);
    private final AtomicLong numbers = new AtomicLong();
    private int line;

    Receiver(long seed) {
      this.seed = seed;
      random = new SplittableRandom(seed);
      Arrays.setAll(senders, sender -> new Interval(GROUP, "s" + sender, 0, 0));
    }

    void run() {
      for (int step = 0; step < 100; step++) {
        int sender = random.nextInt(senders.length);
        switch (random.nextInt(8)) {
          case 0 -> settle(sender);
          case 1 -> receive();
          case 2 -> check();
          case 3 -> append(null);
          default -> append(senders[sender]);
        }
      }
    }

    private void append(Interval origin) {
      log.add(new Letter(log.size(), origin, null));
      inbox.append(log.get(log.size() - 1));
    }

    private void settle(int sender) {
      if (random.nextInt(4) == 0) {
        senders[sender].undo();
      } else {
        senders[sender].enterLine();
      }
      senders[sender] = new Interval(GROUP, "s" + sender, 0, 0);
    }

    private void receive() {
      for (int i = random.nextInt(10);
          i > 0 && line + 1 < log.size() && isSettled(log.get(line + 1));
          i--) {
        line++;
      }
    }

    private static boolean isSettled(Letter letter) {
      Interval origin = letter.originIn(GROUP);
      return origin == null || origin.isInLine() || origin.isUndone();
    }

    private void check() {
      Position position = new Position(log.get(line), line);
      inTransit.update(inbox, position, numbers::incrementAndGet);
      List<Letter> beyond = log.subList(line + 1, log.size());

      assertThat(
              bySender(
                  inTransit.batches().stream()
                      .flatMap(batch -> batch.letters().stream().skip(batch.delivered()))))
          .as("seed %d", seed)
          .isEqualTo(
              bySender(
                  beyond.stream()
                      .filter(
                          letter ->
                              letter.originIn(GROUP) != null
                                  && letter.originIn(GROUP).isInLine())));
      assertThat(inTransit.isQuiet(position))
          .as("seed %d", seed)
          .isEqualTo(beyond.stream().allMatch(letter -> letter.isVoidIn(GROUP)));
      int end = line + random.nextInt(beyond.size() + 1);
      assertThat(Optional.ofNullable(inTransit.lastInput(inbox, position, end)).map(Position::last))
          .as("seed %d", seed)
          .isEqualTo(
              log.subList(line + 1, end + 1).stream()
                  .filter(letter -> letter.originIn(GROUP) == null)
                  .reduce((earlier, later) -> later));
    }

    private static Map<String, List<Letter>> bySender(Stream<Letter> letters) {
      return letters.collect(Collectors.groupingBy(letter -> letter.originIn(GROUP).member()));
    }
  }
}
