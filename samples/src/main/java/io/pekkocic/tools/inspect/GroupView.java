package io.pekkocic.tools.inspect;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What {@code cic inspect} says about one group, before its members. Each list is newest first.
 *
 * @param line the line whose members are shown, or null if none is whole
 */
public record GroupView(
    String group,
    List<Line> lines,
    List<Pinned> savepoints,
    List<Pinned> history,
    @Nullable Long line) {

  /** A recent line. It is whole if {@code damage} is null; otherwise its counts are zero. */
  public record Line(
      long line,
      @Nullable String storedAt,
      long members,
      long inTransit,
      long bytes,
      @Nullable String damage) {}

  /** A savepoint, or with no name a line of the history. Its checksums have been verified. */
  public record Pinned(
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String name,
      long line,
      @Nullable String storedAt,
      long bytes,
      @Nullable String damage) {}

  /** Tells whether any kept line is damaged. */
  public boolean hasDamage() {
    return lines.stream().anyMatch(it -> it.damage() != null)
        || Stream.concat(savepoints.stream(), history.stream()).anyMatch(it -> it.damage() != null);
  }
}
