package io.pekkocic.testkit.history;

/** Tarjan's strongly connected components, with explicit stacks so that any depth will do. */
final class Components {
  private static final int NONE = 0;

  private final IntervalGraph graph;
  private final int[] component;
  private final int[] discovered;
  private final int[] low;
  private final int[] successorsTried;
  private final int[] path;
  private final int[] unassigned;
  private int pathLength;
  private int unassignedCount;
  private int time;

  private Components(IntervalGraph graph) {
    this.graph = graph;
    component = new int[graph.nodes()];
    discovered = new int[graph.nodes()];
    low = new int[graph.nodes()];
    successorsTried = new int[graph.nodes()];
    path = new int[graph.nodes()];
    unassigned = new int[graph.nodes()];
  }

  /** Returns a number for each node, the same for two nodes just if each leads to the other. */
  static int[] of(IntervalGraph graph) {
    Components search = new Components(graph);
    for (int root = 0; root < graph.nodes(); root++) {
      if (search.discovered[root] == NONE) {
        search.searchFrom(root);
      }
    }
    return search.component;
  }

  private void searchFrom(int root) {
    enter(root);
    while (pathLength > 0) {
      int node = path[pathLength - 1];
      int next = nextSuccessor(node);
      if (next < 0) {
        leave(node);
      } else if (discovered[next] == NONE) {
        enter(next);
      } else if (component[next] == NONE) {
        low[node] = Math.min(low[node], discovered[next]);
      }
    }
  }

  private int nextSuccessor(int node) {
    int edge = graph.firstEdge(node) + successorsTried[node]++;
    int end = graph.firstEdge(node + 1);
    if (edge < end) {
      return graph.target(edge);
    }
    return edge == end && graph.hasNext(node) ? node + 1 : -1;
  }

  private void enter(int node) {
    discovered[node] = ++time;
    low[node] = time;
    path[pathLength++] = node;
    unassigned[unassignedCount++] = node;
  }

  private void leave(int node) {
    pathLength--;
    if (low[node] == discovered[node]) {
      while (component[node] == NONE) {
        component[unassigned[--unassignedCount]] = discovered[node];
      }
    } else {
      int parent = path[pathLength - 1];
      low[parent] = Math.min(low[parent], low[node]);
    }
  }
}
