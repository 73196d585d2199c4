package io.pekkocic.tools.bench;

import static java.util.stream.Collectors.joining;

import io.pekkocic.tools.bank.Transfer;
import java.util.Locale;
import java.util.stream.Stream;

/** Who sends to whom. Each keeps a fixed number of messages in flight for as long as it runs. */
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
  IDLE(100_000);

  private static final int CHAINS = 4;
  private static final int BATCH = 64;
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
    int least = this == REPLIES || this == IDLE ? 1 : 2;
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

  /** Returns how many messages from outside set this actor going. */
  int openings(int actor) {
    return switch (this) {
      case BANK, RING, LARGE_STATE -> CHAINS;
      case PING_PONG -> actor % 2;
      case PIPELINE -> actor == 0 ? CHAINS : 0;
      case STAR -> actor == 0 ? 0 : 1;
      case REPLIES, IDLE -> 1;
    };
  }

  /** Returns how many messages an actor sends on, when it has handled so many before this one. */
  int sends(int actor, int actors, long handled) {
    if (this != PIPELINE) {
      return this == IDLE ? 0 : 1;
    }
    if (actor == 0) {
      return BATCH;
    }
    return actor < actors - 1 || handled % BATCH == BATCH - 1 ? 1 : 0;
  }

  /** Returns what the receiver of {@code hop} sends on. */
  Hop onward(Hop hop, int actors, long sentAt) {
    int me = hop.to();
    Transfer payment = new Transfer(me, hop.amount(), hop.x(), 1).next(Math.max(2, actors));
    int to =
        switch (this) {
          case BANK, LARGE_STATE -> payment.to();
          case PING_PONG -> me ^ 1;
          case RING, PIPELINE -> me + 1 == actors ? 0 : me + 1;
          case STAR -> me == 0 ? hop.from() : 0;
          case REPLIES, IDLE -> me;
        };
    // An answer leaves the group, and money must not.
    return new Hop(me, to, this == REPLIES ? 0 : (int) payment.amount(), payment.x(), sentAt);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
