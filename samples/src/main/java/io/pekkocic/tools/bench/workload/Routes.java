package io.pekkocic.tools.bench.workload;

import io.pekkocic.tools.bank.Transfer;
import java.util.ArrayList;
import java.util.List;

/** Who pays whom. Each keeps a fixed number of messages in flight for as long as it runs. */
enum Routes {
  RANDOM,
  PAIRS,
  RING,
  PIPELINE,
  STAR,
  NONE;

  private static final int CHAINS = 4;
  private static final int BATCH = 64;

  /** Returns the messages from outside that set the actors going. */
  List<Hop> openings(int actors) {
    List<Hop> openings = new ArrayList<>();
    for (int actor = 0; actor < actors; actor++) {
      for (int i = chainsFrom(actor); i > 0; i--) {
        openings.add(new Hop(actor, actor, 0, openings.size(), Hop.UNTIMED));
      }
    }
    return openings;
  }

  private int chainsFrom(int actor) {
    return switch (this) {
      case RANDOM, RING -> CHAINS;
      case PAIRS -> actor % 2;
      case PIPELINE -> actor == 0 ? CHAINS : 0;
      case STAR -> actor == 0 ? 0 : 1;
      case NONE -> 1;
    };
  }

  /** Returns how many messages an actor sends on, when it has handled so many before this one. */
  int sends(int actor, int actors, long handled) {
    if (this != PIPELINE) {
      return this == NONE ? 0 : 1;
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
          case RANDOM -> payment.to();
          case PAIRS -> me ^ 1;
          case RING, PIPELINE -> me + 1 == actors ? 0 : me + 1;
          case STAR -> me == 0 ? hop.from() : 0;
          case NONE -> me;
        };
    return new Hop(me, to, (int) payment.amount(), payment.x(), sentAt);
  }
}
