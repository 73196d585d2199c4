package io.pekkocic.testkit.internal.sweep;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run has come to.
 *
 * @param states the living members' saved states at the end
 */
record Outcome(List<Output> outputs, Map<String, Value> states) {
  /** A message that a probe got after so many moves. */
  record Output(int moves, String probe, Value message) {}

  /** Returns the outcome less its first outputs. */
  Outcome after(int count) {
    return new Outcome(outputs.subList(count, outputs.size()), states);
  }

  Outcome withoutStates() {
    return new Outcome(outputs, Map.of());
  }

  /** Adds to {@code ignored} the places whose contents differ between two runs without a crash. */
  void ignoreDifferences(Outcome other, Set<String> ignored) {
    if (differenceTo(other, ignored, "").isEmpty()) {
      return;
    }
    for (int i = 0; i < Math.min(outputs.size(), other.outputs.size()); i++) {
      Value mine = outputs.get(i).message();
      Value theirs = other.outputs.get(i).message();
      if (mine.place().equals(theirs.place())) {
        mine.ignoreDifferences(theirs, ignored);
      }
    }
    states.forEach(
        (member, state) ->
            state.ignoreDifferences(other.states.getOrDefault(member, state), ignored));
  }

  /**
   * Says where the other run first differs. What a probe gets in answer to one move may come in any
   * order, since members work side by side.
   *
   * @param thisRun how the text refers to this run
   */
  Optional<String> differenceTo(Outcome other, Set<String> ignored, String thisRun) {
    List<Output> all =
        Stream.concat(outputs.stream(), other.outputs.stream())
            .sorted(Comparator.comparingInt(Output::moves))
            .toList();
    for (Output output : all) {
      List<Value> expected = heardWith(output);
      List<Value> found = other.heardWith(output);
      if (!textsOf(expected, ignored).equals(textsOf(found, ignored))) {
        return Optional.of(
            "%s gets %s, and %s %s."
                .formatted(output.probe(), shown(found), thisRun, shown(expected)));
      }
    }
    Set<String> members = new TreeSet<>(states.keySet());
    members.addAll(other.states.keySet());
    for (String member : members) {
      Value expected = states.get(member);
      Value found = other.states.get(member);
      if (expected == null
          || found == null
          || !expected.text(ignored).equals(found.text(ignored))) {
        return Optional.of(
            "member \"%s\" ends with %s, and %s with %s."
                .formatted(member, shown(found), thisRun, shown(expected)));
      }
    }
    return Optional.empty();
  }

  private List<Value> heardWith(Output one) {
    return outputs.stream()
        .filter(output -> output.moves() == one.moves() && output.probe().equals(one.probe()))
        .map(Output::message)
        .toList();
  }

  private static List<String> textsOf(List<Value> values, Set<String> ignored) {
    return values.stream().map(value -> value.place() + value.text(ignored)).sorted().toList();
  }

  private static String shown(List<Value> messages) {
    return messages.isEmpty()
        ? "nothing"
        : messages.stream().map(Value::toString).collect(Collectors.joining(" and "));
  }

  private static String shown(@Nullable Value state) {
    return state == null ? "no actor" : "the state " + state;
  }
}
