package io.pekkocic.internal.line;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The queue of letters, with many writers. */
final class InboxTest {
  private static final int WRITERS = 4;
  private static final int LETTERS = 50_000;

  private record Numbered(int writer, int number) {}

  @Test
  void eachWritersLettersArriveOnceAndInOrderWhileTheQueueIsHandedOn() {
    Letter last = Letter.marker();
    Inbox first = new Inbox(last);
    List<CompletableFuture<Void>> writers =
        IntStream.range(0, WRITERS)
            .mapToObj(
                writer ->
                    CompletableFuture.runAsync(
                        () -> write(first, writer), task -> new Thread(task).start()))
            .toList();

    Inbox current = first;
    int[] expected = new int[WRITERS];
    int read = 0;
    for (boolean finished = false; !finished; ) {
      finished = writers.stream().allMatch(CompletableFuture::isDone);
      for (Letter next = current.after(last); next != null; next = current.after(last)) {
        last = next;
        if (next.content() instanceof Numbered numbered) {
          assertThat(numbered.number()).isEqualTo(expected[numbered.writer()]++);
          if (++read % 20_000 == 1) {
            Letter start = Letter.marker();
            Inbox successor = new Inbox(start);
            current.continueIn(successor, start);
            current = successor;
          }
        }
      }
    }
    assertThat(expected).containsOnly(LETTERS);
    assertThat(current.hasAfter(last)).isFalse();
  }

  @Test
  void aVisitNumbersTheLettersAndEndsWhereTheQueueDidAtItsStart() {
    Letter start = Letter.marker();
    Inbox inbox = new Inbox(start);
    inbox.append(new Letter("a", null, null));
    inbox.append(new Letter("b", null, null));

    List<String> visited = new ArrayList<>();
    inbox.forEachAfter(
        new Position(start, 10),
        (letter, index) -> {
          visited.add(letter.content() + " " + index);
          inbox.append(new Letter("later", null, null));
        });
    assertThat(visited).containsExactly("a 11", "b 12");
  }

  private static void write(Inbox inbox, int writer) {
    for (int number = 0; number < LETTERS; number++) {
      inbox.append(new Letter(new Numbered(writer, number), null, null));
    }
  }
}
