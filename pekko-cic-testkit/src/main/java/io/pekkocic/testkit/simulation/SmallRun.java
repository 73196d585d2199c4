package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.Protocol;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Stamp;
import io.pekkocic.testkit.internal.Move;
import java.util.Arrays;

/**
 * The state of a run with few checkpoints: its protocols, and which checkpoint intervals have a
 * zigzag path to which, as bit sets. A search keeps one for each depth and overwrites it.
 */
final class SmallRun {
  static final int MAX_INTERVALS = Long.SIZE;

  private final Protocol[] protocols;
  private final int[] currentInterval;
  private final long[] reaches;
  private int intervals;

  // Shared by all depths: a deeper state only writes past what the shallower ones use.
  private final long[] earlierIntervals;
  private final Stamp[] stamps;
  private final int[] sentIn;

  SmallRun(ProtocolType type, Bounds bounds) {
    protocols = new Protocol[bounds.processes()];
    currentInterval = new int[bounds.processes()];
    reaches = new long[MAX_INTERVALS];
    earlierIntervals = new long[MAX_INTERVALS];
    stamps = new Stamp[bounds.messages()];
    sentIn = new int[bounds.messages()];
    intervals = bounds.processes();
    Arrays.setAll(protocols, type::create);
    Arrays.setAll(currentInterval, process -> process);
    Arrays.setAll(reaches, interval -> 1L << interval);
  }

  SmallRun(SmallRun parent) {
    protocols = parent.protocols.clone();
    currentInterval = parent.currentInterval.clone();
    reaches = parent.reaches.clone();
    earlierIntervals = parent.earlierIntervals;
    stamps = parent.stamps;
    sentIn = parent.sentIn;
  }

  /** Becomes the state that follows {@code parent}, and tells whether it has a Z-cycle. */
  boolean follow(SmallRun parent, Move move) {
    intervals = parent.intervals;
    System.arraycopy(parent.protocols, 0, protocols, 0, protocols.length);
    System.arraycopy(parent.currentInterval, 0, currentInterval, 0, currentInterval.length);
    System.arraycopy(parent.reaches, 0, reaches, 0, intervals);
    int process = move.process();
    Protocol protocol = protocols[process].copy();
    protocols[process] = protocol;
    return switch (move.kind()) {
      case SEND -> {
        stamps[move.message()] = protocol.send(move.to());
        sentIn[move.message()] = currentInterval[process];
        yield false;
      }
      case CHECKPOINT -> {
        protocol.checkpoint();
        startInterval(process);
        yield false;
      }
      case RECEIVE -> {
        Stamp stamp = stamps[move.message()];
        if (protocol.forcesCheckpoint(stamp)) {
          protocol.forcedCheckpoint(stamp);
          startInterval(process);
        }
        protocol.receive(stamp);
        yield link(sentIn[move.message()], currentInterval[process]);
      }
    };
  }

  private void startInterval(int process) {
    int ended = currentInterval[process];
    int started = intervals++;
    currentInterval[process] = started;
    earlierIntervals[started] = earlierIntervals[ended] | 1L << ended;
    reaches[started] = 1L << started;
    link(ended, started);
  }

  /** Adds an edge, and tells whether an interval now leads to an earlier one of its process. */
  private boolean link(int from, int to) {
    long backwards = 0;
    for (int interval = 0; interval < intervals; interval++) {
      if ((reaches[interval] & 1L << from) != 0) {
        reaches[interval] |= reaches[to];
        backwards |= reaches[interval] & earlierIntervals[interval];
      }
    }
    return backwards != 0;
  }
}
