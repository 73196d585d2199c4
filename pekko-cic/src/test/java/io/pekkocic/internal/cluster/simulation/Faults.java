package io.pekkocic.internal.cluster.simulation;

import java.util.List;

/** How often things go wrong in passing: each is once in so many times, or with zero never. */
record Faults(int lostPacket, int repeatedPacket, int latePacket, int storeCall, int handler) {
  static final Faults NONE = new Faults(0, 0, 0, 0, 0);

  static Faults random(Timeline time, boolean handlersFail) {
    return new Faults(
        time.pick(List.of(0, 50, 8)),
        time.pick(List.of(0, 10)),
        time.pick(List.of(0, 40, 6)),
        time.pick(List.of(0, 0, 200, 25)),
        handlersFail ? time.pick(List.of(0, 100, 15)) : 0);
  }
}
