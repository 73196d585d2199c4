package io.pekkocic.internal.operations;

import java.util.Map;
import java.util.Set;

/**
 * What a copy changes in a line. Members go by the ids that they have in the source.
 *
 * @param forgotten members that are left out, with their descendants and the messages to them all
 * @param withoutMessages members whose messages in transit and set aside are left out
 * @param states each member's new state, as JSON
 * @param prefixes beginnings of ids, and what takes the place of each
 */
public record LineEdits(
    Set<String> forgotten,
    Set<String> withoutMessages,
    Map<String, String> states,
    Map<String, String> prefixes) {
  public static final LineEdits NONE = new LineEdits(Set.of(), Set.of(), Map.of(), Map.of());

  /** Copies the collections. */
  public LineEdits {
    forgotten = Set.copyOf(forgotten);
    withoutMessages = Set.copyOf(withoutMessages);
    states = Map.copyOf(states);
    prefixes = Map.copyOf(prefixes);
  }
}
