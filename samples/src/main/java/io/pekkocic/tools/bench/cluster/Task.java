package io.pekkocic.tools.bench.cluster;

/**
 * What the measuring JVM has a node do. The answer is a {@link Count} unless the step names
 * another.
 *
 * @param first of the accounts that {@link Step#FILL} and {@link Step#READ} are for
 * @param end just past the last of them
 */
record Task(Step step, int first, int end) {
  enum Step {
    /** Starts the shard regions, and with them the group. */
    HOST,
    START_PAYMENTS,
    /** Answers with a {@link Node.Measured} after one timed run. */
    MEASURE,
    STOP_PAYMENTS,
    /** Answers with 1 if the money adds up, and otherwise 0. */
    CHECK,
    BLOCK,
    /** Answers with how often the straggler blocked here. */
    UNBLOCK,
    /** Asks for the time of the warm-up, and answers with {@link TimedClient.Latencies}. */
    WARM_UP,
    /** The same, for the time of one run. */
    ASK,
    /** The same, until a node has been unreachable for the time of one run. */
    ASK_PAST_DETECTION,
    /** Waits until every account has stored what it has been sent. */
    SETTLE,
    FILL,
    /** Answers with the sum of the balances. */
    READ
  }

  record Count(long value) {}

  static Task of(Step step) {
    return new Task(step, 0, 0);
  }
}
