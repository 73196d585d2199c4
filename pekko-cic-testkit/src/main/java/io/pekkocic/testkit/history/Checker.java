package io.pekkocic.testkit.history;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Answers questions about a {@link History} from its events alone, by the definitions of the
 * paper's section 2.3. Each answer takes time near-linear in the history's length. Thread-safe.
 *
 * <p>A <em>global checkpoint</em> has one checkpoint of each process. A consistent one is a
 * <em>line</em>.
 */
public final class Checker {
  private final History history;
  private final IntervalGraph graph;

  private Checker(History history) {
    this.history = history;
    graph = new IntervalGraph(history);
  }

  /** Prepares to check {@code history}. */
  public static Checker of(History history) {
    return new Checker(history);
  }

  /**
   * Returns the checkpoints that lie on a Z-cycle, and so can never be part of a line, whatever the
   * processes go on to do. They are ordered by process, then by number.
   */
  public List<Checkpoint> uselessCheckpoints() {
    int[] component = Components.of(graph);
    return IntStream.range(0, graph.nodes())
        .filter(node -> graph.hasNext(node) && component[node] == component[node + 1])
        .mapToObj(node -> graph.checkpoint(node + 1))
        .toList();
  }

  /** Returns a Z-cycle through {@code checkpoint} with the fewest messages, if it is useless. */
  public Optional<ZigzagPath> shortestZCycle(Checkpoint checkpoint) {
    return shortestZigzagPath(checkpoint, checkpoint);
  }

  /** Returns a zigzag path with the fewest messages between two checkpoints, if there is one. */
  public Optional<ZigzagPath> shortestZigzagPath(Checkpoint from, Checkpoint to) {
    int end = graph.node(to);
    ZigzagSearch search = new ZigzagSearch(graph);
    search.startFrom(graph.node(from));
    for (int edge = search.nextEdge(); edge != ZigzagSearch.DONE; edge = search.nextEdge()) {
      int arrival = graph.target(edge);
      if (graph.process(arrival) == graph.process(end) && arrival < end) {
        return Optional.of(new ZigzagPath(from, search.pathEndingWith(edge), to));
      }
    }
    return Optional.empty();
  }

  /** Tells whether timestamps rise along every zigzag path. If so, no checkpoint is useless. */
  public boolean isZConsistent() {
    return zInconsistency().isEmpty();
  }

  /** Returns a zigzag path along which timestamps do not rise, if there is one. */
  public Optional<ZigzagPath> zInconsistency() {
    Checkpoint[] lowestLater = lowestLaterCheckpoints();
    Comparator<Integer> byTimestamp = Comparator.comparingLong(this::timestamp);
    List<Integer> highestFirst =
        IntStream.range(0, graph.nodes()).boxed().sorted(byTimestamp.reversed()).toList();
    // A message that passed the test for a higher timestamp passes it for every lower one.
    ZigzagSearch search = new ZigzagSearch(graph);
    for (int start : highestFirst) {
      search.startFrom(start);
      for (int edge = search.nextEdge(); edge != ZigzagSearch.DONE; edge = search.nextEdge()) {
        int arrival = graph.target(edge);
        if (graph.hasNext(arrival) && lowestLater[arrival].timestamp() <= timestamp(start)) {
          return Optional.of(
              new ZigzagPath(
                  graph.checkpoint(start), search.pathEndingWith(edge), lowestLater[arrival]));
        }
      }
    }
    return Optional.empty();
  }

  /** Returns the line to which the processes would roll back if all failed now, by process. */
  public List<Checkpoint> newestLine() {
    ZigzagSearch undone = new ZigzagSearch(graph);
    for (int process = 0; process < graph.processes(); process++) {
      undone.startFrom(graph.lastNode(process));
    }
    while (undone.nextEdge() != ZigzagSearch.DONE) {
      // Undoing a send undoes the interval that received it, with all that was sent from there on.
    }
    return IntStream.range(0, graph.processes())
        .mapToObj(process -> graph.checkpoint(undone.earliestReached(process)))
        .toList();
  }

  /** Tells whether a global checkpoint is consistent: whether it has no {@link #orphans}. */
  public boolean isConsistent(Collection<Checkpoint> globalCheckpoint) {
    return orphans(globalCheckpoint).isEmpty();
  }

  /** Returns the messages that a global checkpoint remembers receiving but not sending. */
  public List<Message> orphans(Collection<Checkpoint> globalCheckpoint) {
    int[] cut = cut(globalCheckpoint);
    return history.messages().stream().filter(m -> received(m, cut) && !sent(m, cut)).toList();
  }

  /** Returns the messages that a global checkpoint remembers sending but not receiving. */
  public List<Message> inTransit(Collection<Checkpoint> globalCheckpoint) {
    int[] cut = cut(globalCheckpoint);
    return history.messages().stream().filter(m -> sent(m, cut) && !received(m, cut)).toList();
  }

  private boolean sent(Message message, int[] cut) {
    return endsBefore(message.sentAfter(), cut);
  }

  private boolean received(Message message, int[] cut) {
    return message.receivedAfter().filter(interval -> endsBefore(interval, cut)).isPresent();
  }

  private boolean endsBefore(Checkpoint interval, int[] cut) {
    return interval.number() < cut[history.indexOf(interval.process())];
  }

  /** Returns the number of each process's checkpoint. */
  private int[] cut(Collection<Checkpoint> globalCheckpoint) {
    int[] cut = new int[graph.processes()];
    for (Checkpoint checkpoint : globalCheckpoint) {
      int process = graph.process(graph.node(checkpoint));
      if (cut[process] != 0) {
        throw notGlobal(checkpoint.process(), "more than one");
      }
      cut[process] = checkpoint.number();
    }
    for (int process = 0; process < cut.length; process++) {
      if (cut[process] == 0) {
        throw notGlobal(history.processes().get(process), "none");
      }
    }
    return cut;
  }

  private static IllegalArgumentException notGlobal(String process, String howMany) {
    return new IllegalArgumentException(
        "A global checkpoint has one checkpoint of each process, but this has %s of %s"
            .formatted(howMany, process));
  }

  /** For each interval but a process's last, the later checkpoint with the lowest timestamp. */
  private Checkpoint[] lowestLaterCheckpoints() {
    Checkpoint[] lowest = new Checkpoint[graph.nodes()];
    for (int node = graph.nodes() - 1; node >= 0; node--) {
      if (graph.hasNext(node)) {
        boolean falls =
            graph.hasNext(node + 1) && lowest[node + 1].timestamp() < timestamp(node + 1);
        lowest[node] = falls ? lowest[node + 1] : graph.checkpoint(node + 1);
      }
    }
    return lowest;
  }

  private long timestamp(int node) {
    return graph.checkpoint(node).timestamp();
  }
}
