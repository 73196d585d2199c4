package io.pekkocic.testkit.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A history's checkpoint intervals as the nodes of a graph. Each leads to its process's next
 * interval, and to the intervals in which its messages arrive: so paths are zigzag paths.
 *
 * <p>A node is numbered like the checkpoint that opens it: by process, then in order. The messages
 * that arrived are the edges, numbered by the node that they leave.
 */
final class IntervalGraph {
  private final History history;
  private final List<Checkpoint> checkpoints = new ArrayList<>();
  private final int[] firstNode;
  private final int[] processOf;
  private final int[] firstEdge;
  private final int[] target;
  private final Message[] messages;

  IntervalGraph(History history) {
    this.history = history;
    int processes = history.processes().size();
    firstNode = new int[processes + 1];
    for (int process = 0; process < processes; process++) {
      checkpoints.addAll(history.checkpointsOf(history.processes().get(process)));
      firstNode[process + 1] = checkpoints.size();
    }
    processOf = new int[nodes()];
    for (int process = 0; process < processes; process++) {
      Arrays.fill(processOf, firstNode[process], firstNode[process + 1], process);
    }

    List<Message> arrived =
        history.messages().stream().filter(m -> m.receivedAfter().isPresent()).toList();
    firstEdge = new int[nodes() + 1];
    arrived.forEach(message -> firstEdge[node(message.sentAfter()) + 1]++);
    Arrays.parallelPrefix(firstEdge, Integer::sum);
    target = new int[arrived.size()];
    messages = new Message[arrived.size()];
    int[] nextEdge = firstEdge.clone();
    for (Message message : arrived) {
      int edge = nextEdge[node(message.sentAfter())]++;
      target[edge] = node(message.receivedAfter().orElseThrow());
      messages[edge] = message;
    }
  }

  int processes() {
    return firstNode.length - 1;
  }

  int nodes() {
    return checkpoints.size();
  }

  int edges() {
    return target.length;
  }

  /** Returns the interval that {@code checkpoint} opens. */
  int node(Checkpoint checkpoint) {
    int process = history.indexOf(checkpoint.process());
    int node = firstNode[process] + checkpoint.number() - 1;
    if (node < firstNode[process] || node > lastNode(process)) {
      throw new IllegalArgumentException("The history has no checkpoint " + checkpoint);
    }
    return node;
  }

  Checkpoint checkpoint(int node) {
    return checkpoints.get(node);
  }

  int process(int node) {
    return processOf[node];
  }

  int lastNode(int process) {
    return firstNode[process + 1] - 1;
  }

  boolean hasNext(int node) {
    return node < lastNode(process(node));
  }

  /** The edges that leave {@code node} run from here to {@code firstEdge(node + 1)}. */
  int firstEdge(int node) {
    return firstEdge[node];
  }

  int target(int edge) {
    return target[edge];
  }

  Message message(int edge) {
    return messages[edge];
  }
}
