package io.pekkocic.internal.status;

import java.util.List;

/**
 * What the page shows. The names of its components, and of those below it, are the JSON's keys.
 *
 * @param time in ISO 8601, as all times are
 */
record Report(String system, String time, boolean cluster, List<Node> nodes) {

  /**
   * One JVM.
   *
   * @param self whether it is the one that was asked
   * @param status its membership of the cluster, or "Up" if there is none
   * @param groups empty unless it answered
   */
  record Node(
      String address,
      boolean self,
      String status,
      List<String> roles,
      Answer answer,
      List<GroupReport> groups) {}

  /** What came of asking a node. */
  enum Answer {
    ANSWERED,
    /** The cluster cannot reach it, so it was not asked. */
    UNREACHABLE,
    /** It runs without the page. */
    NO_PAGE,
    NO_ANSWER
  }
}
