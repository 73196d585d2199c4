package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.ArrayList;
import java.util.List;

/** Turns the parts of a {@link Host} into a checkpoint's items, and back. */
final class HostedParts {
  private static final String KIND = "classic";

  private HostedParts() {}

  static void save(List<Host.Part> parts, ValueConverter converter, List<SavedContext.Item> into) {
    for (Host.Part part : parts) {
      List<SavedValue> values =
          part.values().stream().<SavedValue>map(value -> converter.save(value, true)).toList();
      into.add(new SavedContext.Item(KIND, part.name(), part.numbers(), values, null));
    }
  }

  static List<Host.Part> load(
      List<SavedContext.Item> items, ValueConverter converter, Relinker relinker)
      throws NotStartedException {
    List<Host.Part> parts = new ArrayList<>();
    for (SavedContext.Item item : items) {
      if (item.kind().equals(KIND)) {
        List<Object> values = new ArrayList<>();
        for (SavedValue value : item.values()) {
          values.add(converter.restore(value, relinker));
        }
        parts.add(new Host.Part(item.name(), item.numbers(), values));
      }
    }
    return parts.isEmpty() ? List.of() : parts;
  }
}
