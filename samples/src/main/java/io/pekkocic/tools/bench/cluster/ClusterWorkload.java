package io.pekkocic.tools.bench.cluster;

import java.util.List;
import java.util.Locale;

/** What can be measured in a cluster. */
public enum ClusterWorkload {
  /** Speed and bytes, as accounts pay each other at random in four chains for each account. */
  BANK,
  /** Held replies of one bank, as an entity of another blocks, and as a node is unreachable. */
  STRAGGLER,
  /** The time to start on a store of so many entities, and have an answer from one of them. */
  START;

  /** Returns the workload that is written so on the command line. */
  public static ClusterWorkload named(String name) {
    for (ClusterWorkload workload : values()) {
      if (workload.toString().equals(name)) {
        return workload;
      }
    }
    throw new IllegalArgumentException(
        "With --nodes there is no workload \"%s\". Choose from bank, straggler, start."
            .formatted(name));
  }

  /** Returns the numbers of entities that it is measured with unless told otherwise. */
  public List<Integer> usualSizes() {
    return switch (this) {
      case BANK -> List.of(1_000);
      case STRAGGLER -> List.of(64);
      case START -> List.of(10_000, 1_000_000);
    };
  }

  int mostActors() {
    return this == START ? 10_000_000 : 100_000;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
