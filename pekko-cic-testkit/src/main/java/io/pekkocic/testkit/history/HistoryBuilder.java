package io.pekkocic.testkit.history;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Collects a {@link History}. Each process's events must come in order, but processes may come in
 * any order, so a receive may be given before its send. Not thread-safe.
 *
 * <p>A message is identified by a key: any object with {@code equals} and {@code hashCode}.
 */
public final class HistoryBuilder {
  private final Map<String, Log> logs = new LinkedHashMap<>();
  private final Map<Object, Transfer> transfers = new HashMap<>();
  private int entries;

  HistoryBuilder() {}

  /** Adds a process, if it is new, with an initial checkpoint whose timestamp is 1. */
  public HistoryBuilder process(String process) {
    log(process);
    return this;
  }

  /** Adds a checkpoint. An initial one need only be given if its timestamp is not 1. */
  public HistoryBuilder checkpoint(String process, Checkpoint.Kind kind, long timestamp) {
    Log log = log(process);
    if (kind != Checkpoint.Kind.INITIAL) {
      log.last = new Checkpoint(process, log.last.number() + 1, kind, timestamp);
      log.entries.add(new Checkpointing(entries++, log.last));
    } else if (log.entries.isEmpty()) {
      log.initial = new Checkpoint(process, 1, kind, timestamp);
      log.last = log.initial;
    } else {
      throw new IllegalArgumentException(process + "'s initial checkpoint must be its first event");
    }
    return this;
  }

  /** Adds a send, labelled with its key and without a stamp. */
  public HistoryBuilder send(String process, Object key, String to) {
    return send(process, key, to, key.toString(), "");
  }

  /**
   * Adds a send.
   *
   * @param to the receiver, or null if only the receive will tell
   * @param label what to call the message, or an empty string to have it numbered
   * @param stamp its stamp in words, or an empty string
   */
  public HistoryBuilder send(
      String process, Object key, @Nullable String to, String label, String stamp) {
    Transfer transfer = transfers.computeIfAbsent(key, Transfer::new);
    if (transfer.sentAfter != null) {
      throw new IllegalArgumentException("Message " + key + " is sent twice");
    }
    Log log = log(process);
    if (to != null) {
      transfer.goesTo(to);
      log(to);
    }
    transfer.sentAfter = log.last;
    transfer.label = label;
    transfer.stamp = stamp;
    log.entries.add(new Sending(entries++, transfer, log.last));
    return this;
  }

  /** Adds a delivery. Give a checkpoint that it forced first. */
  public HistoryBuilder receive(String process, Object key) {
    Transfer transfer = transfers.computeIfAbsent(key, Transfer::new);
    if (transfer.receivedAfter != null) {
      throw new IllegalArgumentException("Message " + key + " is received twice");
    }
    transfer.goesTo(process);
    Log log = log(process);
    transfer.receivedAfter = log.last;
    log.entries.add(new Receiving(entries++, transfer));
    return this;
  }

  /**
   * Returns the history so far.
   *
   * @throws IllegalStateException if a message is received but never sent, or the events cannot
   *     have happened in any order
   */
  public History build() {
    List<Event> events = new ArrayList<>(logs.size() + entries);
    Queue<Queue<Entry>> ready =
        new PriorityQueue<>(Comparator.comparingInt(rest -> rest.element().order()));
    for (Log log : logs.values()) {
      events.add(log.initial);
      if (!log.entries.isEmpty()) {
        ready.add(new ArrayDeque<>(log.entries));
      }
    }
    Map<Transfer, Message> inTransit = new HashMap<>();
    Map<Transfer, Queue<Entry>> waiting = new LinkedHashMap<>();
    int sent = 0;
    while (!ready.isEmpty()) {
      Queue<Entry> rest = ready.remove();
      Entry entry = rest.element();
      if (entry instanceof Checkpointing checkpointing) {
        events.add(checkpointing.checkpoint());
      } else if (entry instanceof Sending sending) {
        Message message = sending.toMessage(sent++);
        events.add(new Event.Send(message));
        inTransit.put(sending.transfer(), message);
        Queue<Entry> receiver = waiting.remove(sending.transfer());
        if (receiver != null) {
          ready.add(receiver);
        }
      } else if (entry instanceof Receiving receiving) {
        Message message = inTransit.remove(receiving.transfer());
        if (message == null) {
          waiting.put(receiving.transfer(), rest);
          continue;
        }
        events.add(new Event.Receive(message));
      }
      rest.remove();
      if (!rest.isEmpty()) {
        ready.add(rest);
      }
    }
    if (!waiting.isEmpty()) {
      throw impossible(List.copyOf(waiting.keySet()));
    }
    return new History(List.copyOf(logs.keySet()), events);
  }

  private static IllegalStateException impossible(List<Transfer> awaited) {
    Transfer culprit =
        awaited.stream().filter(t -> t.sentAfter == null).findFirst().orElse(awaited.get(0));
    return new IllegalStateException(
        "%s receives message %s, which %s"
            .formatted(
                culprit.receiver,
                culprit.key,
                culprit.sentAfter == null ? "is never sent" : "cannot have been sent by then"));
  }

  private Log log(String process) {
    return logs.computeIfAbsent(process, Log::new);
  }

  private static final class Log {
    final List<Entry> entries = new ArrayList<>();
    Checkpoint initial;
    Checkpoint last;

    Log(String process) {
      initial = new Checkpoint(process, 1, Checkpoint.Kind.INITIAL, 1);
      last = initial;
    }
  }

  /** A message, of which either end may be told first. */
  private static final class Transfer {
    final Object key;
    String label = "";
    String stamp = "";
    @Nullable String receiver;
    @Nullable Checkpoint sentAfter;
    @Nullable Checkpoint receivedAfter;

    Transfer(Object key) {
      this.key = key;
    }

    void goesTo(String process) {
      if (receiver != null && !receiver.equals(process)) {
        throw new IllegalArgumentException(
            "Message %s cannot go to both %s and %s".formatted(key, receiver, process));
      }
      receiver = process;
    }
  }

  private sealed interface Entry {
    int order();
  }

  private record Checkpointing(int order, Checkpoint checkpoint) implements Entry {}

  private record Receiving(int order, Transfer transfer) implements Entry {}

  private record Sending(int order, Transfer transfer, Checkpoint after) implements Entry {
    Message toMessage(int index) {
      return new Message(
          index, transfer.label, transfer.stamp, after, transfer.receiver, transfer.receivedAfter);
    }
  }
}
