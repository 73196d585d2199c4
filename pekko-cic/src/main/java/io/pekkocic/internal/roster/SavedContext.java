package io.pekkocic.internal.roster;

import io.pekkocic.internal.store.format.StoredContext;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The form of a {@link StoredContext} while its checkpoint is in memory. */
public record SavedContext(long incarnation, List<Item> items) {
  /** The kind of the items that are stashes. */
  public static final String STASH = "stash";

  /**
   * One thing under way.
   *
   * @param live the thing itself, with what cannot be stored, or for a loaded item just its
   *     attempts
   */
  public record Item(
      String kind,
      String name,
      List<Long> numbers,
      List<SavedValue> values,
      @Nullable Object live) {

    private List<Long> storedNumbers() {
      return live instanceof KnownLate late ? late.storedNumbers() : numbers;
    }

    public int attempts() {
      return live instanceof Attempted attempted ? attempted.attempts() : 0;
    }

    /** Returns an item that says all with its name. */
    public static Item named(String kind, String name) {
      return new Item(kind, name, List.of(), List.of(), null);
    }
  }

  /** A live thing whose numbers are sure only once the line includes its checkpoint. */
  public interface KnownLate {
    List<Long> storedNumbers();
  }

  /** The live side of an item whose event can make the member fail. */
  public interface Attempted {
    /** Returns how often it has so far, which may be more than when the item was saved. */
    int attempts();
  }

  private record StoredAttempts(int attempts) implements Attempted {}

  public static SavedContext of(StoredContext stored) {
    List<Item> items = new ArrayList<>(stored.items().size());
    for (StoredContext.Item item : stored.items()) {
      List<SavedValue> values =
          item.values().stream().<SavedValue>map(SavedValue.Loaded::new).toList();
      Attempted attempts = item.attempts() == 0 ? null : new StoredAttempts(item.attempts());
      items.add(new Item(item.kind(), item.name(), item.numbers(), values, attempts));
    }
    return new SavedContext(stored.incarnation(), items);
  }

  public StoredContext toStored(Function<SavedValue, StoredValue> convert) {
    List<StoredContext.Item> stored = new ArrayList<>(items.size());
    for (Item item : items) {
      List<StoredValue> values = item.values().stream().map(convert).toList();
      stored.add(
          new StoredContext.Item(
              item.kind(), item.name(), item.storedNumbers(), values, item.attempts()));
    }
    return new StoredContext(incarnation, stored);
  }
}
