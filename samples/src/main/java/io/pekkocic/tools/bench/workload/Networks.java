package io.pekkocic.tools.bench.workload;

import java.time.Duration;

/** Builds the network for a load. */
public final class Networks {
  private Networks() {}

  /**
   * Returns a network whose actors have yet to be spawned.
   *
   * @param timesAll whether messages are so slow that each can be timed, and not just a sample
   * @param control whether to leave out the straggler, to measure against
   */
  public static Network of(Load load, boolean timesAll, boolean control) {
    return switch (load.workload()) {
      case BANK, LARGE_STATE -> new PaymentNetwork(load, timesAll, Routes.RANDOM);
      case PING_PONG -> new PaymentNetwork(load, timesAll, Routes.PAIRS);
      case RING -> new PaymentNetwork(load, timesAll, Routes.RING);
      case PIPELINE -> new PaymentNetwork(load, timesAll, Routes.PIPELINE);
      case STAR -> new PaymentNetwork(load, timesAll, Routes.STAR);
      case IDLE -> new PaymentNetwork(load, timesAll, Routes.NONE);
      case REPLIES -> new ReplyNetwork(load);
      case KEYED -> new KeyedNetwork(load, timesAll);
      case STRAGGLER ->
          new StragglerNetwork(load, control ? Duration.ZERO : StragglerNetwork.BLOCK);
    };
  }
}
