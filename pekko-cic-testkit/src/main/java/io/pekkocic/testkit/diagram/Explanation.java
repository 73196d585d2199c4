package io.pekkocic.testkit.diagram;

import static java.util.stream.Collectors.joining;

import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.ZigzagPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;

/** A diagram's marks in words. */
record Explanation(String finding, List<String> steps) {
  private static final int MAX_LISTED = 12;

  static Explanation of(Marks marks) {
    return marks.path().map(Explanation::of).orElseGet(() -> of(marks.cut()));
  }

  private static Explanation of(ZigzagPath path) {
    String messages = list(path.messages());
    String finding =
        path.from().equals(path.to())
            ? "%s is useless: it lies on the Z-cycle %s, so no line can include it."
                .formatted(path.from(), messages)
            : "The zigzag path %s leads from %s, with timestamp %s, to %s, with timestamp %s."
                .formatted(
                    messages,
                    path.from(),
                    path.from().timestamp(),
                    path.to(),
                    path.to().timestamp());
    return new Explanation(finding, steps(path.messages()));
  }

  private static Explanation of(Marks.Cut cut) {
    String checkpoints = list(cut.checkpoints());
    if (cut.orphans().isEmpty()) {
      return new Explanation(
          "%s is a line, with %s in transit."
              .formatted(checkpoints, count(cut.inTransit().size(), "message")),
          List.of());
    }
    return new Explanation(
        "%s is not a line: it remembers receiving %s, but not the sending."
            .formatted(checkpoints, list(cut.orphans())),
        steps(cut.orphans()));
  }

  private static List<String> steps(Collection<Message> messages) {
    List<String> steps = new ArrayList<>();
    for (Message message : messages.stream().limit(MAX_LISTED).toList()) {
      Checkpoint arrival = message.receivedAfter().orElseThrow();
      steps.add(
          "%s is sent in the interval that %s opens, and received in the one that %s opens."
              .formatted(message.label(), message.sentAfter(), arrival));
    }
    if (messages.size() > MAX_LISTED) {
      steps.add("And " + count(messages.size() - MAX_LISTED, "more message") + ".");
    }
    return steps;
  }

  /** Returns the first few items in brackets, as the paper writes a path. */
  static String list(Collection<?> items) {
    String rest = items.size() > MAX_LISTED ? " and " + (items.size() - MAX_LISTED) + " more" : "";
    return items.stream()
        .limit(MAX_LISTED)
        .map(Object::toString)
        .collect(joining(", ", "[", rest + "]"));
  }

  static String count(long number, String noun) {
    String plural = noun.endsWith("s") ? "es" : "s";
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : plural);
  }

  @Override
  public String toString() {
    return finding + steps.stream().map(step -> "\n  " + step).collect(joining());
  }
}
