package io.pekkocic;

import io.pekkocic.internal.operations.LineEdits;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.internal.store.records.LineChoice;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/** Which line {@link CheckpointStore#copyTo} copies, and what it changes on the way. Immutable. */
public final class CopyOptions {
  private static final CopyOptions DEFAULTS = new CopyOptions(Optional.empty(), LineEdits.NONE);

  private final Optional<LineChoice> line;
  private final LineEdits edits;

  private CopyOptions(Optional<LineChoice> line, LineEdits edits) {
    this.line = line;
    this.edits = edits;
  }

  /** Returns the options that copy the newest line as it is. */
  public static CopyOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Copies another line than the newest.
   *
   * @param line a savepoint's name, or a kept line's number
   * @throws IllegalArgumentException if it can be neither
   */
  public CopyOptions withLine(String line) {
    return new CopyOptions(Optional.of(new LineChoice(line)), edits);
  }

  /** Leaves out a member, its descendants, and the messages to them. */
  public CopyOptions withoutMember(String id) {
    Set<String> forgotten = plus(edits.forgotten(), id);
    return with(
        new LineEdits(forgotten, edits.withoutMessages(), edits.states(), edits.prefixes()));
  }

  /** Leaves out the messages that are in transit to a member, or set aside for it. */
  public CopyOptions withoutMessagesTo(String id) {
    Set<String> emptied = plus(edits.withoutMessages(), id);
    return with(new LineEdits(edits.forgotten(), emptied, edits.states(), edits.prefixes()));
  }

  /**
   * Replaces a member's state. The copy fails if the new state has other fields than the old one.
   *
   * @param json the state as {@code cic inspect} prints it, or only its {@code value}
   */
  public CopyOptions withState(String id, String json) {
    Map<String, String> states =
        plus(edits.states(), Names.checkId(id), Objects.requireNonNull(json, "json"));
    return with(
        new LineEdits(edits.forgotten(), edits.withoutMessages(), states, edits.prefixes()));
  }

  /**
   * Renames each member whose id begins with {@code prefix}, so that it begins with {@code
   * replacement}. Actor references follow. Other options name members by their old ids.
   */
  public CopyOptions withRenamed(String prefix, String replacement) {
    Map<String, String> prefixes =
        plus(
            edits.prefixes(),
            Objects.requireNonNull(prefix, "prefix"),
            Objects.requireNonNull(replacement, "replacement"));
    return with(
        new LineEdits(edits.forgotten(), edits.withoutMessages(), edits.states(), prefixes));
  }

  private CopyOptions with(LineEdits other) {
    return new CopyOptions(line, other);
  }

  Optional<LineChoice> line() {
    return line;
  }

  LineEdits edits() {
    return edits;
  }

  private static Set<String> plus(Set<String> ids, String id) {
    Set<String> more = new HashSet<>(ids);
    more.add(Names.checkId(id));
    return more;
  }

  private static Map<String, String> plus(Map<String, String> map, String key, String value) {
    Map<String, String> more = new HashMap<>(map);
    more.put(key, value);
    return more;
  }
}
