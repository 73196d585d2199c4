package io.pekkocic.tools.inspect;

import io.pekkocic.internal.store.StoredGroup;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What {@code cic inspect} says about one group.
 *
 * @param lines newest first
 * @param line the line whose members are shown, or null if none is whole
 */
public record GroupView(
    String group, List<Line> lines, @Nullable Long line, List<MemberView> members) {

  /** A kept line. It is whole if {@code damage} is null. */
  public record Line(
      long line,
      @Nullable String storedAt,
      int members,
      long inTransit,
      long bytes,
      @Nullable String damage) {

    /** The same facts, with the time as text. */
    public static Line of(StoredGroup.Summary s) {
      String storedAt = Objects.toString(s.storedAt(), null);
      return new Line(s.line(), storedAt, s.members(), s.inTransit(), s.bytes(), s.damage());
    }
  }
}
