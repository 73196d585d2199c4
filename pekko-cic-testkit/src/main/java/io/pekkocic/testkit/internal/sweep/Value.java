package io.pekkocic.testkit.internal.sweep;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A copy of an object's contents, which can be compared with one from another actor system.
 *
 * @param place the field that holds it, or the collection that it is in
 * @param prefix what stands before it in its parent's text
 * @param label a leaf's text, or else the name of its class
 */
record Value(String place, String prefix, String label, Form form, List<Value> parts) {
  private static final int LONGEST_SHOWN = 300;

  enum Form {
    LEAF,
    OBJECT,
    SEQUENCE,
    UNORDERED,
    ENTRY
  }

  static Value leaf(String place, String text) {
    return new Value(place, "", text, Form.LEAF, List.of());
  }

  Value named(String name) {
    return new Value(place, name + "=", label, form, parts);
  }

  /** Returns its whole text, less what the {@code ignored} places hold. */
  String text(Set<String> ignored) {
    if (ignored.contains(place)) {
      return prefix + "*";
    }
    Stream<String> texts = parts.stream().map(part -> part.text(ignored));
    return prefix
        + switch (form) {
          case LEAF -> label;
          case OBJECT ->
              parts.isEmpty() ? label : texts.collect(Collectors.joining(", ", label + "[", "]"));
          case SEQUENCE -> texts.collect(Collectors.joining(", ", "[", "]"));
          case UNORDERED -> texts.sorted().collect(Collectors.joining(", ", "{", "}"));
          case ENTRY -> texts.collect(Collectors.joining("="));
        };
  }

  boolean isSameAs(Value other) {
    return text(Set.of()).equals(other.text(Set.of()));
  }

  /** Adds to {@code ignored} the innermost places in which the two differ. */
  void ignoreDifferences(Value other, Set<String> ignored) {
    if (text(ignored).equals(other.text(ignored))) {
      return;
    }
    if (label.equals(other.label) && parts.size() == other.parts.size()) {
      for (int i = 0; i < parts.size(); i++) {
        parts.get(i).ignoreDifferences(other.parts.get(i), ignored);
      }
    }
    if (!text(ignored).equals(other.text(ignored))) {
      ignored.add(place);
    }
  }

  @Override
  public String toString() {
    String text = text(Set.of());
    return text.length() <= LONGEST_SHOWN ? text : text.substring(0, LONGEST_SHOWN) + "...";
  }
}
