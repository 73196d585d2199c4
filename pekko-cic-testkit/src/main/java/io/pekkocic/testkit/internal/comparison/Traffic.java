package io.pekkocic.testkit.internal.comparison;

import java.util.SplittableRandom;

/** Who sends to whom in a {@link Workload}. */
public enum Traffic {
  /** Any process sends to any other. */
  RANDOM,
  /** Each process sends to the next, and the last to the first. */
  RING,
  /** The first process is a hub: half the messages go to it, and half come from it. */
  STAR,
  /** Each process but the last sends to the next. */
  PIPELINE;

  record Channel(int from, int to) {}

  Channel pickChannel(int processes, SplittableRandom random) {
    int any = random.nextInt(processes);
    int notFirst = random.nextInt(1, processes);
    return switch (this) {
      case RANDOM -> new Channel(any, (any + notFirst) % processes);
      case RING -> new Channel(any, (any + 1) % processes);
      case STAR -> random.nextBoolean() ? new Channel(0, notFirst) : new Channel(notFirst, 0);
      case PIPELINE -> new Channel(notFirst - 1, notFirst);
    };
  }
}
