package io.pekkocic.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The letters in transit to one member: sent within the line, and received beyond it or not yet.
 *
 * <p>They are kept in batches, one for each update that found new ones, so that a long backlog is
 * looked at and stored once.
 */
public final class InTransit {
  private final Object group;
  private final List<Batch> batches = new ArrayList<>(1);
  // Every letter up to here is batched, void or from outside.
  private @Nullable Position sorted;
  private boolean undecided;
  private long lastInput;
  private boolean revised;

  public InTransit(Object group) {
    this.group = group;
  }

  /** Letters in queue order, of which the first {@code delivered} are in transit no longer. */
  public static final class Batch {
    private final long number;
    private final List<Letter> letters;
    private final long[] indexes;
    private final int notLoaded;
    private int passed;

    private Batch(long number, List<Letter> letters, long[] indexes, int notLoaded) {
      this.number = number;
      this.letters = letters;
      this.indexes = indexes;
      this.notLoaded = notLoaded;
      letters.forEach(Letter::markBatched);
    }

    public long number() {
      return number;
    }

    public List<Letter> letters() {
      return letters;
    }

    /** Returns the place in its receiver's queue of one of the letters. */
    public long indexOf(int letter) {
      return indexes[letter];
    }

    public int delivered() {
      return notLoaded + passed;
    }

    private boolean passTo(long index) {
      int found = Arrays.binarySearch(indexes, index);
      int before = passed;
      passed = Math.max(passed, found >= 0 ? found + 1 : -found - 1);
      return passed != before;
    }

    /**
     * Moves the letters up to the last revised one to a new batch, but for those that are spent.
     */
    private @Nullable Batch splitOffRevised(LongSupplier batchNumbers) {
      int end = letters.size();
      while (end > passed && !letters.get(end - 1).isRevised()) {
        end--;
      }
      int[] kept = IntStream.range(passed, end).filter(i -> !letters.get(i).isSpent()).toArray();
      passed = end;
      return kept.length == 0
          ? null
          : new Batch(
              batchNumbers.getAsLong(),
              Arrays.stream(kept).mapToObj(letters::get).toList(),
              Arrays.stream(kept).mapToLong(i -> indexes[i]).toArray(),
              0);
    }
  }

  /** Adds what is left of a stored batch, whose letters follow number {@code after}. */
  public void addStored(long number, int delivered, List<Letter> letters, long after) {
    long[] indexes = LongStream.rangeClosed(after + 1, after + letters.size()).toArray();
    batches.add(new Batch(number, letters, indexes, delivered));
  }

  /** Notes that a letter has been spent or tried, so that it must be stored anew if it has been. */
  public void revise(Letter letter) {
    if (letter.isBatched()) {
      letter.markRevised();
      revised = true;
    }
  }

  /** Catches up with the line, which leaves the member at {@code line}. True if that changed it. */
  public boolean update(Inbox inbox, Position line, LongSupplier batchNumbers) {
    boolean changed = false;
    for (Batch batch : batches) {
      changed |= batch.passTo(line.index());
    }
    if (revised) {
      revised = false;
      changed = true;
      // A batch's number always means the same messages.
      for (int i = batches.size() - 1; i >= 0; i--) {
        Batch front = batches.get(i).splitOffRevised(batchNumbers);
        if (front != null) {
          batches.add(i, front);
        }
      }
    }
    batches.removeIf(batch -> batch.passed == batch.indexes.length);

    Scan scan = new Scan(unsorted(line));
    inbox.forEachAfter(unsorted(line), scan::visit);
    sorted = new Position(scan.lastSorted, scan.lastSortedIndex);
    undecided = scan.undecided;
    if (scan.letters.isEmpty()) {
      return changed;
    }
    batches.add(
        new Batch(
            batchNumbers.getAsLong(),
            scan.letters,
            Arrays.copyOf(scan.indexes, scan.letters.size()),
            0));
    return true;
  }

  public List<Batch> batches() {
    return batches;
  }

  /** Tells whether, as of the last update, nothing lies beyond {@code line} that could matter. */
  public boolean isQuiet(Position line) {
    return batches.isEmpty() && !undecided && lastInput <= line.index();
  }

  /**
   * Returns the last input from outside beyond {@code line} and up to letter number {@code end}.
   */
  public @Nullable Position lastInput(Inbox inbox, Position line, long end) {
    List<Position> last = new ArrayList<>(1);
    inbox.forEachAfter(
        lastInput > line.index() ? line : unsorted(line),
        (letter, index) -> {
          if (index <= end && letter.originIn(group) == null && !letter.isVoidIn(group)) {
            last.clear();
            last.add(new Position(letter, index));
          }
        });
    return last.isEmpty() ? null : last.get(0);
  }

  private Position unsorted(Position line) {
    return sorted != null && sorted.index() > line.index() ? sorted : line;
  }

  private final class Scan {
    final List<Letter> letters = new ArrayList<>();
    long[] indexes = new long[4];
    Letter lastSorted;
    long lastSortedIndex;
    boolean undecided;

    Scan(Position start) {
      lastSorted = start.last();
      lastSortedIndex = start.index();
    }

    void visit(Letter letter, long index) {
      if (!letter.isBatched() && !letter.isVoidIn(group)) {
        Interval origin = letter.originIn(group);
        if (origin == null) {
          lastInput = index;
        } else if (origin.isInLine()) {
          if (letters.size() == indexes.length) {
            indexes = Arrays.copyOf(indexes, 2 * indexes.length);
          }
          indexes[letters.size()] = index;
          letters.add(letter);
        } else {
          undecided = true;
        }
      }
      if (!undecided) {
        lastSorted = letter;
        lastSortedIndex = index;
      }
    }
  }
}
