package io.pekkocic.testkit.history;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Reads one scenario's text, and refuses what is malformed or cannot happen. */
final class ScenarioParser {
  private static final String SEND = "PROCESS send MESSAGE RECEIVER";
  private static final String RECEIVE = "PROCESS receive MESSAGE";
  private static final String CHECKPOINT = "PROCESS checkpoint";
  private static final char UNDECODABLE = 0xFFFD;
  private static final int LONGEST_QUOTE = 60;

  private final String source;
  private final Map<String, String> processes = new LinkedHashMap<>();
  private final Map<String, Sent> messages = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();
  private boolean declared;
  private int line;

  private static final class Sent {
    final Step.Send send;
    final int line;
    int receivedOnLine;

    Sent(Step.Send send, int line) {
      this.send = send;
      this.line = line;
    }
  }

  ScenarioParser(String source) {
    this.source = source;
  }

  Scenario parse(String text) {
    text.lines().forEachOrdered(this::parseLine);
    if (processes.isEmpty()) {
      throw new ScenarioException(source, "it is empty; write one event a line, as " + SEND);
    }
    return new Scenario(List.copyOf(processes.values()), steps);
  }

  private void parseLine(String text) {
    line++;
    List<String> words = words(text);
    if (words.isEmpty()) {
      return;
    }
    if (words.get(0).equalsIgnoreCase("processes")) {
      declare(words.subList(1, words.size()));
      return;
    }
    String keyword = words.get(Math.min(1, words.size() - 1));
    steps.add(
        switch (keyword.toLowerCase(Locale.ROOT)) {
          case "send" -> send(shaped(words, 4, SEND));
          case "receive" -> receive(shaped(words, 3, RECEIVE));
          case "checkpoint" ->
              new Step.TakeCheckpoint(process(shaped(words, 2, CHECKPOINT).get(0)));
          default ->
              throw refusal(
                  "unknown word %s; a line is '%s', '%s' or '%s'",
                  quote(keyword), SEND, RECEIVE, CHECKPOINT);
        });
  }

  private void declare(List<String> names) {
    if (!processes.isEmpty()) {
      throw refusal("there can be only one 'processes' line, before every event");
    }
    if (names.isEmpty()) {
      throw refusal("the 'processes' line names no process");
    }
    for (String name : names) {
      if (processes.containsKey(key(name))) {
        throw refusal("process %s is listed twice", quote(name));
      }
      process(name);
    }
    declared = true;
  }

  private Step send(List<String> words) {
    Step.Send send = new Step.Send(process(words.get(0)), words.get(2), process(words.get(3)));
    Sent earlier = messages.putIfAbsent(key(send.message()), new Sent(send, line));
    if (earlier != null) {
      throw refusal(
          "message %s was already sent on line %s; give each its own name",
          quote(send.message()), earlier.line);
    }
    return send;
  }

  private Step receive(List<String> words) {
    String process = process(words.get(0));
    String name = words.get(2);
    Sent sent = messages.get(key(name));
    if (sent == null) {
      throw refusal("message %s is received before it is sent", quote(name));
    }
    if (!sent.send.to().equals(process)) {
      throw refusal(
          "%s cannot receive message %s, which line %s sends to %s",
          quote(process), quote(name), sent.line, quote(sent.send.to()));
    }
    if (sent.receivedOnLine != 0) {
      throw refusal("message %s was already received on line %s", quote(name), sent.receivedOnLine);
    }
    sent.receivedOnLine = line;
    return new Step.Receive(process, sent.send.message());
  }

  /** Returns the process's name as it was first spelled. */
  private String process(String name) {
    String known = processes.get(key(name));
    if (known != null) {
      return known;
    }
    if (declared) {
      throw refusal("process %s is not on the 'processes' line", quote(name));
    }
    if (processes.size() == Scenario.MAX_PROCESSES) {
      throw refusal("this is over the limit of %s processes", Scenario.MAX_PROCESSES);
    }
    processes.put(key(name), name);
    return name;
  }

  private List<String> shaped(List<String> words, int length, String form) {
    if (words.size() != length) {
      throw refusal("expected '%s', but found %s", form, quote(String.join(" ", words)));
    }
    return words;
  }

  private List<String> words(String text) {
    int comment = text.indexOf('#');
    int end = comment < 0 ? text.length() : comment;
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= end; i++) {
      if (i == end || isBlank(text.charAt(i))) {
        if (start < i) {
          words.add(text.substring(start, i));
        }
        start = i + 1;
      } else if (text.charAt(i) == UNDECODABLE) {
        throw refusal("this is not Unicode text; save the file as UTF-8");
      } else if (Character.isISOControl(text.charAt(i))) {
        throw refusal("control character U+%04X; a scenario is plain text", (int) text.charAt(i));
      }
    }
    return words;
  }

  /** Also what editors leave unseen: byte-order marks, zero-width spaces, DOS's end of file. */
  private static boolean isBlank(char c) {
    return Character.isWhitespace(c)
        || Character.isSpaceChar(c)
        || c == 0xFEFF
        || c == 0x200B
        || c == 0x1A;
  }

  /** An accented letter is the same name whether it is stored as one character or as two. */
  private static String key(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFC);
  }

  private static String quote(String text) {
    boolean fits = text.length() <= LONGEST_QUOTE;
    return "'" + (fits ? text : text.substring(0, LONGEST_QUOTE) + "...") + "'";
  }

  @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not a dependency.
  private ScenarioException refusal(String format, Object... arguments) {
    return new ScenarioException(source, line, format.formatted(arguments));
  }
}
