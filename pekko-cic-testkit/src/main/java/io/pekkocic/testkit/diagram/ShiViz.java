package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Event;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Message;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Exports a history to <a href="https://bestchai.bitbucket.io/shiviz/">ShiViz</a>. */
public final class ShiViz {
  /** A file's first line says how to parse it. The second, empty, says that it holds one run. */
  private static final String HEADER = "(?<event>.*)\\n(?<host>\\S*) (?<clock>{.*})\n\n";

  private static final Pattern NOT_IN_HOST = Pattern.compile("[\\p{Z}\\p{Cc}\\ufeff%\"\\\\]");
  private static final Pattern LINE_BREAK = Pattern.compile("\\R");

  private ShiViz() {}

  /**
   * Writes every event with its vector clock, as a file for ShiViz to open. Spaces and quotes in a
   * process's name are written as {@code %} and four hexadecimal digits.
   */
  public static void write(History history, Appendable out) throws IOException {
    List<String> hosts = history.processes().stream().map(ShiViz::host).toList();
    Map<Integer, Map<Integer, Integer>> clocks = new HashMap<>();
    Map<Message, Map<Integer, Integer>> inTransit = new HashMap<>();
    out.append(HEADER);
    for (Event event : history.events()) {
      int process = history.indexOf(event.process());
      Map<Integer, Integer> clock = clocks.computeIfAbsent(process, unused -> new TreeMap<>());
      clock.merge(process, 1, Integer::sum);
      if (event instanceof Event.Send send) {
        inTransit.put(send.message(), Map.copyOf(clock));
      } else if (event instanceof Event.Receive receive) {
        Objects.requireNonNull(inTransit.remove(receive.message()))
            .forEach((other, time) -> clock.merge(other, time, Math::max));
      }
      StringJoiner json = new StringJoiner(", ", "{", "}");
      clock.forEach((other, time) -> json.add("\"" + hosts.get(other) + "\":" + time));
      out.append(LINE_BREAK.matcher(describe(event)).replaceAll(" ")).append('\n');
      out.append(hosts.get(process)).append(' ').append(json.toString()).append('\n');
    }
  }

  /** The second word is never a user's, or it could pass for the start of a clock. */
  private static String describe(Event event) {
    if (event instanceof Event.Send send) {
      String stamp = send.message().stamp();
      return "send message " + send.message().label() + (stamp.isEmpty() ? "" : ", stamp " + stamp);
    }
    if (event instanceof Event.Receive receive) {
      return "receive message " + receive.message().label();
    }
    Checkpoint checkpoint = (Checkpoint) event;
    return "%s checkpoint #%s, timestamp %s"
        .formatted(
            checkpoint.kind().name().toLowerCase(Locale.ROOT),
            checkpoint.number(),
            checkpoint.timestamp());
  }

  private static String host(String process) {
    return NOT_IN_HOST
        .matcher(process)
        .replaceAll(match -> "%%%04x".formatted((int) match.group().charAt(0)));
  }
}
