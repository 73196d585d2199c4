package io.pekkocic.internal.group;

import io.pekkocic.internal.store.format.StoredContext;
import io.pekkocic.internal.store.format.StoredValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The form of a {@link StoredContext} while its checkpoint is in memory. */
public record SavedContext(long incarnation, List<Item> items) {
  /**
   * One thing under way.
   *
   * @param live the thing itself, with what cannot be stored, unless the item was loaded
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

    /** Returns an item that says all with its name. */
    public static Item named(String kind, String name) {
      return new Item(kind, name, List.of(), List.of(), null);
    }
  }

  /** A live thing whose numbers are sure only once the line includes its checkpoint. */
  public interface KnownLate {
    List<Long> storedNumbers();
  }

  static SavedContext of(StoredContext stored) {
    List<Item> items = new ArrayList<>(stored.items().size());
    for (StoredContext.Item item : stored.items()) {
      List<SavedValue> values =
          item.values().stream().<SavedValue>map(SavedValue.Loaded::new).toList();
      items.add(new Item(item.kind(), item.name(), item.numbers(), values, null));
    }
    return new SavedContext(stored.incarnation(), items);
  }

  StoredContext toStored(Function<SavedValue, StoredValue> convert) {
    List<StoredContext.Item> stored = new ArrayList<>(items.size());
    for (Item item : items) {
      List<StoredValue> values = item.values().stream().map(convert).toList();
      stored.add(new StoredContext.Item(item.kind(), item.name(), item.storedNumbers(), values));
    }
    return new StoredContext(incarnation, stored);
  }
}
