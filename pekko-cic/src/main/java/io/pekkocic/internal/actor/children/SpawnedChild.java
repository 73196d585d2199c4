package io.pekkocic.internal.actor.children;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an actor remembers of one child, so that it can have it again. */
final class SpawnedChild implements SavedContext.KnownLate {
  static final String KIND = "child";

  private static final long BY_START = 1;
  private static final long NAME_KNOWN_TO_START = 2;
  private static final long MEMBER = 4;
  private static final long FAILED = 8;

  final String name;

  /** Whether the actor's start spawns it, and will again. */
  final boolean byStart;

  /** Whether the start spawns a child of this name, though a handler may have replaced that one. */
  volatile boolean knownToStart;

  volatile boolean member;
  private boolean failedBefore;

  /** Whether it is no member and has stopped, though its parent ran on. A crash forgets that. */
  volatile boolean ended;

  /** Whether it is no member, and its parent is about to spawn it again. */
  volatile boolean awaited;

  @Nullable ChildRecipe recipe;

  // Known only in the run that spawned it.
  org.apache.pekko.actor.@Nullable Props props;
  org.apache.pekko.actor.@Nullable ActorRef ref;
  volatile @Nullable Endpoint endpoint;

  private SavedContext.@Nullable Item saved;

  SpawnedChild(String name, boolean byStart) {
    this.name = name;
    this.byStart = byStart;
    this.knownToStart = byStart;
  }

  static SpawnedChild of(SavedContext.Item item, Group group) throws NotStartedException {
    if (item.live() instanceof SpawnedChild live) {
      return live;
    }
    long flags = item.numbers().get(0);
    SpawnedChild child = new SpawnedChild(item.name(), (flags & BY_START) != 0);
    child.knownToStart = (flags & NAME_KNOWN_TO_START) != 0;
    child.member = (flags & MEMBER) != 0;
    child.failedBefore = (flags & FAILED) != 0;
    if (!item.values().isEmpty()) {
      child.recipe =
          new ChildRecipe(
              (String) group.values().restore(item.values().get(0), Relinker.NONE),
              item.numbers().subList(1, item.numbers().size()),
              item.values().subList(1, item.values().size()));
    }
    return child;
  }

  /** Tells whether it is known to be a member. A child shows that only when it has started. */
  boolean isMember() {
    Endpoint actor = endpoint;
    return member || (actor != null && actor.ledger() != null);
  }

  boolean isMadeBy(ChildRecipe other) {
    return recipe != null && recipe.call().equals(other.call());
  }

  boolean hasFailed() {
    Endpoint actor = endpoint;
    return actor != null ? actor.hasFailed() : failedBefore;
  }

  SavedContext.Item save(Group group) {
    if (saved == null) {
      List<SavedValue> values = new ArrayList<>();
      if (recipe != null) {
        values.add(group.values().save(recipe.call(), true));
        values.addAll(recipe.values());
      }
      saved = new SavedContext.Item(KIND, name, List.of(), List.copyOf(values), this);
    }
    return saved;
  }

  @Override
  public List<Long> storedNumbers() {
    List<Long> numbers = new ArrayList<>();
    numbers.add(
        (byStart ? BY_START : 0)
            | (knownToStart ? NAME_KNOWN_TO_START : 0)
            | (isMember() ? MEMBER : 0)
            | (hasFailed() ? FAILED : 0));
    if (recipe != null) {
      numbers.addAll(recipe.shape());
    }
    return numbers;
  }
}
