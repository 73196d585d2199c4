package io.pekkocic.tools.bench.workload;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of traffic that can be measured. */
public enum Workload {
  /** Accounts pay each other at random, in four chains for each account. */
  BANK(64),
  /** Pairs of actors pass one message back and forth. */
  PING_PONG(2),
  /** Each actor passes to the next, with four messages in flight for each actor. */
  RING(64),
  /** A source feeds a row of stages. The last asks for another batch whenever it has had one. */
  PIPELINE(8),
  /** Each client sends a request to the hub, and waits for the reply. */
  STAR(64),
  /** The bank, with a megabyte of state in each account. */
  LARGE_STATE(16),
  /** Each actor has one client outside the group, which waits for each durable answer. */
  REPLIES(1024),
  /** Each actor handles one message and then rests, to show what it weighs. */
  IDLE(100_000),
  /** One source sends numbered records to random keys, and each key adds up its own. */
  KEYED(1000),
  /**
   * Two banks of this size exchange nothing. One holds replies, and in the other a handler blocks.
   */
  STRAGGLER(64);

  private static final int MAX_ACTORS = 1_000_000;

  private final int usualActors;

  Workload(int usualActors) {
    this.usualActors = usualActors;
  }

  /** Returns the workload that is written so on the command line. */
  public static Workload named(String name) {
    for (Workload workload : values()) {
      if (workload.toString().equals(name)) {
        return workload;
      }
    }
    throw new IllegalArgumentException(
        "There is no workload \"%s\". Choose from %s."
            .formatted(name, Stream.of(values()).map(Workload::toString).collect(joining(", "))));
  }

  /** Returns how many actors it has unless told otherwise. */
  public int usualActors() {
    return usualActors;
  }

  void checkActors(int actors) {
    int least = this == REPLIES || this == IDLE || this == KEYED ? 1 : 2;
    if (actors < least || actors > MAX_ACTORS) {
      throw new IllegalArgumentException(
          "--actors must be from %d to %d for %s, not %d."
              .formatted(least, MAX_ACTORS, this, actors));
    }
    if (this == PING_PONG && actors % 2 != 0) {
      throw new IllegalArgumentException(
          "--actors must be even for ping-pong, not " + actors + ".");
    }
  }

  /** Returns how many 64-bit numbers each actor's state holds beside its counts. */
  int bulk() {
    return this == LARGE_STATE ? 125_000 : 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
