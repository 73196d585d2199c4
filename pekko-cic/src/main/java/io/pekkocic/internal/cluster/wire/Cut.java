package io.pekkocic.internal.cluster.wire;

import java.util.Map;

/**
 * A proposal for the next line: the work of some nodes from before a round, less what is left out.
 *
 * @param parts by node
 */
public record Cut(long round, Map<Integer, Part> parts) {
  /**
   * One node's part. It has only intervals whose mail had all arrived by the time of the summary.
   *
   * @param leftOut for each member that is held back, the first of its intervals that is
   */
  public record Part(long summary, Map<String, Long> leftOut) {
    public boolean leavesOut(String member, long serial) {
      return !leftOut.isEmpty() && serial >= leftOut.getOrDefault(member, Long.MAX_VALUE);
    }
  }
}
