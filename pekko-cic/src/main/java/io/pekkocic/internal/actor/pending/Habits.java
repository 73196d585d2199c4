package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.roster.SavedContext;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The kinds of thing that an actor's handlers have ever set up, if its state is in behavior
 * functions. A restored start may enter a function that only a handler had entered, and what that
 * sets up is then neither new code nor the first start's.
 */
public final class Habits {
  private static final String KIND = "habit";

  private final boolean kept;
  private Set<String> kinds = Set.of();

  /** {@code kept} is false for an actor whose start always runs the same code. */
  public Habits(boolean kept) {
    this.kept = kept;
  }

  public void note(String kind) {
    if (kept && !kinds.contains(kind)) {
      kinds = new HashSet<>(kinds);
      kinds.add(kind);
    }
  }

  public boolean isEmpty() {
    return kinds.isEmpty();
  }

  public boolean include(String kind) {
    return kinds.contains(kind);
  }

  public void load(List<SavedContext.Item> items) {
    items.stream().filter(item -> item.kind().equals(KIND)).forEach(item -> note(item.name()));
  }

  public void save(List<SavedContext.Item> into) {
    kinds.forEach(kind -> into.add(SavedContext.Item.named(KIND, kind)));
  }
}
