package io.pekkocic.testkit.diagram;

import io.pekkocic.testkit.history.Checkpoint;
import io.pekkocic.testkit.history.Event;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.history.Message;
import io.pekkocic.testkit.history.ZigzagPath;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The events that a diagram draws: all of a short history, and of a long one those that explain the
 * marks. A message is drawn whole or not at all.
 */
final class Excerpt {
  private static final int MAX_WHOLE_EVENTS = 160;
  private static final int MAX_PATH_MESSAGES = 100;
  private static final int MAX_CROSSING_MESSAGES = 8;
  private static final int MAX_CONTEXT_PROCESSES = 12;
  private static final int CONTEXT_EVENTS = 2;

  private final History history;
  private final Set<String> processes = new HashSet<>();
  private final Set<Event> shown = new HashSet<>();

  private Excerpt(History history) {
    this.history = history;
  }

  static Excerpt of(History history, Marks marks) {
    Excerpt excerpt = new Excerpt(history);
    if (history.events().size() <= MAX_WHOLE_EVENTS) {
      history.events().forEach(excerpt::add);
      return excerpt;
    }
    marks.path().ifPresentOrElse(excerpt::addPath, () -> excerpt.addSurroundings(marks.cut()));
    marks.cut().checkpoints().stream()
        .filter(checkpoint -> excerpt.processes.contains(checkpoint.process()))
        .forEach(excerpt::add);
    return excerpt;
  }

  History history() {
    return history;
  }

  /** Returns the processes that get a lane, from top to bottom. */
  List<String> processes() {
    return history.processes().stream().filter(processes::contains).toList();
  }

  boolean shows(Event event) {
    return shown.contains(event);
  }

  /** Says what is left out, or is empty if nothing is. */
  String caption() {
    if (shown.size() == history.events().size()) {
      return "";
    }
    return "An excerpt: %s of %s, in %s of %s."
        .formatted(
            shown.size(),
            Explanation.count(history.events().size(), "event"),
            processes.size(),
            Explanation.count(history.processes().size(), "process"));
  }

  /** A zigzag path is about intervals, so each of its ends comes with the checkpoints around it. */
  private void addPath(ZigzagPath path) {
    add(path.from());
    add(path.to());
    for (Message message : path.messages().stream().limit(MAX_PATH_MESSAGES).toList()) {
      add(message);
      addInterval(message.sentAfter());
      message.receivedAfter().ifPresent(this::addInterval);
    }
  }

  private void addInterval(Checkpoint opening) {
    List<Checkpoint> checkpoints = history.checkpointsOf(opening.process());
    checkpoints.stream().skip(opening.number() - 1L).limit(2).forEach(this::add);
  }

  private void addSurroundings(Marks.Cut cut) {
    cut.orphans().stream().limit(MAX_CROSSING_MESSAGES).forEach(this::add);
    for (String process : history.processes()) {
      if (processes.size() < MAX_CONTEXT_PROCESSES) {
        processes.add(process);
      }
    }
    cut.inTransit().stream().filter(this::hasLanes).limit(MAX_CROSSING_MESSAGES).forEach(this::add);
    for (Checkpoint checkpoint : cut.checkpoints()) {
      if (processes.contains(checkpoint.process())) {
        neighbours(checkpoint).forEach(this::addContext);
      }
    }
  }

  private List<Event> neighbours(Checkpoint checkpoint) {
    List<Event> events = history.eventsOf(checkpoint.process());
    int at = events.indexOf(checkpoint);
    return events.subList(
        Math.max(0, at - CONTEXT_EVENTS), Math.min(events.size(), at + CONTEXT_EVENTS + 1));
  }

  private void addContext(Event event) {
    if (event instanceof Event.Send send && hasLanes(send.message())) {
      add(send.message());
    } else if (event instanceof Event.Receive receive && hasLanes(receive.message())) {
      add(receive.message());
    } else if (event instanceof Checkpoint) {
      add(event);
    }
  }

  private boolean hasLanes(Message message) {
    return processes.contains(message.sender())
        && message.receiver().map(processes::contains).orElse(true);
  }

  private void add(Message message) {
    add(new Event.Send(message));
    if (message.receivedAfter().isPresent()) {
      add(new Event.Receive(message));
    }
  }

  private void add(Event event) {
    processes.add(event.process());
    shown.add(event);
  }
}
