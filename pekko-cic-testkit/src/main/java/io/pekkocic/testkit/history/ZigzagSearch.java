package io.pekkocic.testkit.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * A breadth-first walk along zigzag paths, which visits each message at most once, however many
 * checkpoints it is started from.
 */
final class ZigzagSearch {
  static final int DONE = -1;

  private final IntervalGraph graph;
  private final int[] earliestReached;
  private final int[] queue;
  private final int[] previous;
  private int head;
  private int tail;

  ZigzagSearch(IntervalGraph graph) {
    this.graph = graph;
    earliestReached = new int[graph.processes()];
    Arrays.setAll(earliestReached, process -> graph.lastNode(process) + 1);
    queue = new int[graph.edges()];
    previous = new int[graph.edges()];
  }

  /** Adds the zigzag paths from the checkpoint that opens {@code node}. */
  void startFrom(int node) {
    reach(node, DONE);
  }

  /** Returns the edge that ends the next shortest path, or {@link #DONE}. */
  int nextEdge() {
    if (head == tail) {
      return DONE;
    }
    int edge = queue[head++];
    reach(graph.target(edge), edge);
    return edge;
  }

  /** Returns the earliest interval of {@code process} that a path started from or arrived in. */
  int earliestReached(int process) {
    return earliestReached[process];
  }

  List<Message> pathEndingWith(int lastEdge) {
    List<Message> path = new ArrayList<>();
    for (int edge = lastEdge; edge != DONE; edge = previous[edge]) {
      path.add(graph.message(edge));
    }
    Collections.reverse(path);
    return List.copyOf(path);
  }

  /** A path may go on with any message that is sent in the same interval or a later one. */
  private void reach(int node, int via) {
    int process = graph.process(node);
    int end = graph.firstEdge(earliestReached[process]);
    for (int edge = graph.firstEdge(node); edge < end; edge++) {
      previous[edge] = via;
      queue[tail++] = edge;
    }
    earliestReached[process] = Math.min(earliestReached[process], node);
  }
}
