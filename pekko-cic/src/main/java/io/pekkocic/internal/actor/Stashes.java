package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;

/** Saves and refills the stashes that are found in a behavior. */
final class Stashes {
  private static final String KIND = SavedContext.STASH;

  // For the one stash that Checkpointed.member saved.
  private static final String UNNAMED = "";

  private Stashes() {}

  static boolean anyIn(List<SavedContext.Item> items) {
    return items.stream().anyMatch(item -> item.kind().equals(KIND));
  }

  static List<SavedValue> save(StashBuffer<?> stash, MemberRecord owner) {
    if (stash.isEmpty()) {
      return List.of();
    }
    List<SavedValue> messages = new ArrayList<>(stash.size());
    stash.forEach(
        message -> messages.add(Group.of(owner).values().save(message, owner.isStrict())));
    return messages;
  }

  static void saveAll(
      Map<String, StashBuffer<?>> stashes, MemberRecord owner, List<SavedContext.Item> into) {
    stashes.forEach(
        (name, stash) -> {
          if (stash.nonEmpty()) {
            into.add(new SavedContext.Item(KIND, name, List.of(), save(stash, owner), null));
          }
        });
  }

  /** Returns the messages of each stash that had any, by its name. */
  static Map<String, List<Object>> load(SavedState saved, ValueConverter values, Relinker relinker)
      throws NotStartedException {
    Map<String, List<SavedValue>> stored = new LinkedHashMap<>();
    if (!saved.stash().isEmpty()) {
      stored.put(UNNAMED, saved.stash());
    }
    if (saved.context() != null) {
      saved.context().items().stream()
          .filter(item -> item.kind().equals(KIND))
          .forEach(item -> stored.put(item.name(), item.values()));
    }
    Map<String, List<Object>> stashes = new LinkedHashMap<>();
    for (var stash : stored.entrySet()) {
      List<Object> messages = new ArrayList<>();
      for (SavedValue message : stash.getValue()) {
        messages.add(values.restore(message, relinker));
      }
      stashes.put(stash.getKey(), messages);
    }
    return stashes.isEmpty() ? Map.of() : stashes;
  }

  /** Gives a restored behavior's stashes what they held, in place of what its start put there. */
  @SuppressWarnings("unchecked") // They held these very messages when they were saved.
  static void refill(Anatomy behavior, Map<String, List<Object>> saved) {
    Map<String, StashBuffer<?>> found = behavior.stashes();
    found.values().forEach(StashBuffer::clear);
    saved.forEach(
        (name, messages) -> {
          boolean onlyOne = found.size() == 1 && saved.size() == 1;
          StashBuffer<?> stash = onlyOne ? found.values().iterator().next() : found.get(name);
          if (stash == null || stash.capacity() < messages.size()) {
            throw new CheckpointException(
                "It had %d messages in its stash %s, and has started in a behavior with no such stash, or too small a one. Start it in the behavior that it was in."
                    .formatted(messages.size(), name));
          }
          messages.forEach(((StashBuffer<Object>) stash)::stash);
        });
  }
}
