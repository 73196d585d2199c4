package io.pekkocic.testkit.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What some processes sent, received and checkpointed. Immutable. {@link Checker} judges it. */
public final class History {
  private final List<String> processes;
  private final List<Event> events;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final List<List<Event>> eventsByProcess = new ArrayList<>();
  private final List<List<Checkpoint>> checkpointsByProcess = new ArrayList<>();
  private final List<Message> messages = new ArrayList<>();

  History(List<String> processes, List<Event> events) {
    this.processes = List.copyOf(processes);
    this.events = List.copyOf(events);
    for (String process : processes) {
      indexes.put(process, indexes.size());
      eventsByProcess.add(new ArrayList<>());
      checkpointsByProcess.add(new ArrayList<>());
    }
    for (Event event : events) {
      int process = indexOf(event.process());
      eventsByProcess.get(process).add(event);
      if (event instanceof Checkpoint checkpoint) {
        checkpointsByProcess.get(process).add(checkpoint);
      } else if (event instanceof Event.Send send) {
        messages.add(send.message());
      }
    }
  }

  /** Starts an empty history. */
  public static HistoryBuilder builder() {
    return new HistoryBuilder();
  }

  /** Returns the names of the processes, in the order in which they were first mentioned. */
  public List<String> processes() {
    return processes;
  }

  /**
   * Returns a process's place in {@link #processes}.
   *
   * @throws IllegalArgumentException if the history has no such process
   */
  public int indexOf(String process) {
    Integer index = indexes.get(process);
    if (index == null) {
      throw new IllegalArgumentException("The history has no process named '" + process + "'");
    }
    return index;
  }

  /**
   * Returns every event in an order in which they could have happened, initial checkpoints first.
   * If the builder was given such an order, this is it.
   */
  public List<Event> events() {
    return events;
  }

  /** Returns one process's events in order, starting with its initial checkpoint. */
  public List<Event> eventsOf(String process) {
    return Collections.unmodifiableList(eventsByProcess.get(indexOf(process)));
  }

  /** Returns one process's checkpoints in order, starting with the initial one. */
  public List<Checkpoint> checkpointsOf(String process) {
    return Collections.unmodifiableList(checkpointsByProcess.get(indexOf(process)));
  }

  /** Returns the checkpoint written {@code process#number}. */
  public Checkpoint checkpoint(String process, int number) {
    List<Checkpoint> checkpoints = checkpointsOf(process);
    if (number < 1 || number > checkpoints.size()) {
      throw new IllegalArgumentException(
          "%s has checkpoints 1 to %s, not %s".formatted(process, checkpoints.size(), number));
    }
    return checkpoints.get(number - 1);
  }

  /** Returns how many checkpoints of one kind the processes took in all. */
  public int count(Checkpoint.Kind kind) {
    return (int)
        checkpointsByProcess.stream().flatMap(List::stream).filter(c -> c.kind() == kind).count();
  }

  /** Returns every message, in the order of the sends in {@link #events}. */
  public List<Message> messages() {
    return Collections.unmodifiableList(messages);
  }

  /** Returns the messages whose delivery forced a checkpoint, in the order of delivery. */
  public List<Message> forcingMessages() {
    List<Message> forcing = new ArrayList<>();
    boolean[] justForced = new boolean[processes.size()];
    for (Event event : events) {
      int process = indexOf(event.process());
      if (justForced[process] && event instanceof Event.Receive receive) {
        forcing.add(receive.message());
      }
      justForced[process] = event instanceof Checkpoint c && c.kind() == Checkpoint.Kind.FORCED;
    }
    return forcing;
  }

  @Override
  public String toString() {
    return "history of %s processes, %s messages, %s basic and %s forced checkpoints"
        .formatted(
            processes.size(),
            messages.size(),
            count(Checkpoint.Kind.BASIC),
            count(Checkpoint.Kind.FORCED));
  }
}
