package io.pekkocic.internal.line;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.ObjLongConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The letters in transit to one member: sent within the line, and received beyond it or not yet.
 *
 * <p>They are kept in batches, one for each update that found new ones, so that a long backlog is
 * looked at and stored once.
 */
public final class InTransit {

  /** With fewer undecided letters, reading them again costs less than noting what they wait for. */
  private static final int WORTH_NOTING = 32;

  private static final int MOST_BLOCKERS = 8;

  private final Object group;
  private List<Batch> batches = List.of();

  // Every letter up to here is batched, void or from outside.
  private @Nullable Position sorted;
  private @Nullable Stalled stalled;
  private boolean undecided;
  private long lastInput;
  private boolean revised;

  /** The undecided letters up to {@code end} stay so until one of these intervals is ready. */
  private record Stalled(Position end, List<Interval> blockers) {

    boolean stillHolds(Position line) {
      return end.index() > line.index()
          && blockers.stream()
              .noneMatch(
                  blocker -> blocker.isReady() || blocker.isProposed() || blocker.isSettled());
    }
  }

  public InTransit(Object group) {
    this.group = group;
  }

  /** Letters in queue order, of which the first {@link #delivered} are in transit no longer. */
  public static final class Batch {

    private final long number;
    private final Letter[] letters;
    private final long[] indexes;
    private final int notLoaded;
    private final int passed;

    private Batch(long number, Letter[] letters, long[] indexes, int notLoaded, int passed) {
      this.number = number;
      this.letters = letters;
      this.indexes = indexes;
      this.notLoaded = notLoaded;
      this.passed = passed;
    }

    private static Batch of(long number, Letter[] letters, long[] indexes, int notLoaded) {
      for (Letter letter : letters) {
        letter.markBatched();
      }
      return new Batch(number, letters, indexes, notLoaded, 0);
    }

    public long number() {
      return number;
    }

    public List<Letter> letters() {
      return Arrays.asList(letters);
    }

    /** Returns the place in its receiver's queue of one of the letters. */
    public long indexOf(int letter) {
      return indexes[letter];
    }

    public int delivered() {
      return notLoaded + passed;
    }

    /** Returns what is left when the line has reached this place in the queue, or null. */
    private @Nullable Batch after(long index) {
      int found = Arrays.binarySearch(indexes, index);
      return passing(found >= 0 ? found + 1 : -found - 1);
    }

    private @Nullable Batch passing(int count) {
      if (count == letters.length) {
        return null;
      }
      return count <= passed ? this : new Batch(number, letters, indexes, notLoaded, count);
    }

    /**
     * Moves the letters up to the last revised one to a new batch, but for those that are spent.
     */
    private Stream<@Nullable Batch> splitOffRevised(LongSupplier batchNumbers) {
      int end = letters.length;
      while (end > passed && !letters[end - 1].isRevised()) {
        end--;
      }
      int[] kept = IntStream.range(passed, end).filter(i -> !letters[i].isSpent()).toArray();
      Batch front =
          kept.length == 0
              ? null
              : of(
                  batchNumbers.getAsLong(),
                  Arrays.stream(kept).mapToObj(i -> letters[i]).toArray(Letter[]::new),
                  Arrays.stream(kept).mapToLong(i -> indexes[i]).toArray(),
                  0);
      return Stream.of(front, passing(end));
    }
  }

  /** Adds what is left of a stored batch, whose letters follow number {@code after}. */
  public void addStored(long number, int delivered, List<Letter> letters, long after) {
    long[] indexes = LongStream.rangeClosed(after + 1, after + letters.size()).toArray();
    add(Batch.of(number, letters.toArray(Letter[]::new), indexes, delivered));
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
    boolean changed = passTo(line.index());
    if (revised) {
      revised = false;
      changed = true;
      // A batch's number always means the same messages.
      batches =
          batches.stream()
              .flatMap(batch -> batch.splitOffRevised(batchNumbers))
              .filter(Objects::nonNull)
              .toList();
    }
    Scan scan = new Scan(unsorted(line));
    if (stalled != null && stalled.stillHolds(line)) {
      scan.skip(stalled);
    }
    inbox.forEachAfter(new Position(scan.last, scan.lastIndex), scan);
    sorted = new Position(scan.lastSorted, scan.lastSortedIndex);
    stalled = scan.stalled();
    undecided = scan.undecided > 0;
    if (scan.count == 0) {
      return changed;
    }
    add(
        Batch.of(
            batchNumbers.getAsLong(),
            scan.count == scan.letters.length
                ? scan.letters
                : Arrays.copyOf(scan.letters, scan.count),
            scan.count == scan.indexes.length
                ? scan.indexes
                : Arrays.copyOf(scan.indexes, scan.count),
            0));
    return true;
  }

  private boolean passTo(long index) {
    List<Batch> before = batches;
    batches = List.of();
    boolean changed = false;
    for (int i = 0; i < before.size(); i++) {
      Batch left = before.get(i).after(index);
      changed |= left != before.get(i);
      if (left != null) {
        add(left);
      }
    }
    return changed;
  }

  /** Never adds to a list that has been handed out: each update begins a new one. */
  private void add(Batch batch) {
    if (batches.isEmpty()) {
      batches = List.of(batch);
      return;
    }
    if (!(batches instanceof ArrayList)) {
      batches = new ArrayList<>(batches);
    }
    batches.add(batch);
  }

  /**
   * What an update would change, so that one for a line that comes to nothing can be taken back.
   */
  public static final class Mark {
    private final InTransit was;

    private Mark(InTransit now) {
      was = new InTransit(now.group);
      was.copy(now);
    }
  }

  public Mark mark() {
    return new Mark(this);
  }

  /** Takes back the updates since the mark. Letters that have been revised meanwhile stay so. */
  public void reset(Mark mark) {
    Set<Long> earlier = new HashSet<>();
    mark.was.batches.forEach(batch -> earlier.add(batch.number));
    for (Batch batch : batches) {
      if (!earlier.contains(batch.number)) {
        batch.letters().forEach(Letter::unmarkBatched);
      }
    }
    boolean revisedSince = revised;
    copy(mark.was);
    if (revised) {
      // The update moved the revised letters to a new batch, and which those were is forgotten.
      batches.stream()
          .flatMap(batch -> batch.letters().stream())
          .filter(letter -> !letter.isBatched())
          .forEach(
              letter -> {
                letter.markBatched();
                letter.markRevised();
              });
    }
    revised |= revisedSince;
  }

  private void copy(InTransit other) {
    batches = other.batches;
    sorted = other.sorted;
    stalled = other.stalled;
    undecided = other.undecided;
    lastInput = other.lastInput;
    revised = other.revised;
  }

  /** Returns the batches as of the last update. Later updates change neither them nor the list. */
  public List<Batch> batches() {
    return batches;
  }

  /** Tells whether, as of the last update, nothing lies beyond {@code line} that could matter. */
  public boolean isQuiet(Position line) {
    return batches.isEmpty() && !undecided && lastInput <= line.index();
  }

  /** Tells whether a letter has come since the last update, which must have left it quiet. */
  public boolean hasNews(Inbox inbox) {
    return sorted == null || inbox.hasAfter(sorted.last());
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

  private final class Scan implements ObjLongConsumer<Letter> {

    Letter[] letters = new Letter[4];
    long[] indexes = new long[4];
    int count;

    Letter last;
    long lastIndex;
    Letter lastSorted;
    long lastSortedIndex;
    long undecided;

    // What the undecided letters wait for, or null if that is not known of them all.
    @Nullable List<Interval> blockers = List.of();

    Scan(Position start) {
      last = start.last();
      lastIndex = start.index();
      lastSorted = last;
      lastSortedIndex = lastIndex;
    }

    void skip(Stalled known) {
      last = known.end().last();
      lastIndex = known.end().index();
      undecided = WORTH_NOTING;
      blockers = known.blockers();
    }

    @Override
    public void accept(Letter letter, long index) {
      if (!letter.isBatched() && !letter.isVoidIn(group)) {
        Interval origin = letter.originIn(group);
        if (origin == null) {
          lastInput = index;
        } else if (origin.isInDraft()) {
          found(letter, index);
        } else {
          undecided++;
          waitsFor(origin.awaited());
        }
      }
      last = letter;
      lastIndex = index;
      if (undecided == 0) {
        lastSorted = letter;
        lastSortedIndex = index;
      }
    }

    private void found(Letter letter, long index) {
      if (count == letters.length) {
        letters = Arrays.copyOf(letters, 2 * count);
        indexes = Arrays.copyOf(indexes, 2 * count);
      }
      letters[count] = letter;
      indexes[count++] = index;
    }

    private void waitsFor(@Nullable Interval blocker) {
      if (blockers == null || (blocker != null && blockers.contains(blocker))) {
        return;
      }
      if (blocker == null || blockers.size() == MOST_BLOCKERS) {
        blockers = null;
      } else {
        blockers = new ArrayList<>(blockers);
        blockers.add(blocker);
      }
    }

    @Nullable Stalled stalled() {
      return blockers == null || undecided < WORTH_NOTING
          ? null
          : new Stalled(new Position(last, lastIndex), blockers);
    }
  }
}
