package io.pekkocic.protocol;

import java.util.BitSet;

/** What FI (figures 6 and 7) and Lazy-FI (figures 11 and 12) share: one {@link Entry} a process. */
abstract class FullyInformed extends VectorProtocol {
  private final BitSet sentTo;

  FullyInformed(int self, long ownFlags) {
    super(self, 1);
    sentTo = new BitSet();
    set(self, 0, Entry.own(1) | ownFlags);
  }

  FullyInformed(FullyInformed original) {
    super(original);
    sentTo = (BitSet) original.sentTo.clone();
  }

  /** The part of the first condition that reads the message's entry for a process {@code k}. */
  abstract boolean mayLag(long entry);

  @Override
  public final Stamp send(int to) {
    if (!sentTo.get(to)) {
      sentTo.set(to);
    }
    return stamp();
  }

  @Override
  public final boolean forcesCheckpoint(Stamp m) {
    return firstCondition(m) || secondCondition(m);
  }

  /** {@code m.t > lc ∧ ∃k: sent_to[k] ∧ mayLag(k)}. */
  private boolean firstCondition(Stamp m) {
    if (m.timestamp() > clock()) {
      for (int k = sentTo.nextSetBit(0); k >= 0; k = sentTo.nextSetBit(k + 1)) {
        if (mayLag(m.get(k, 0))) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean secondCondition(Stamp m) {
    return Entry.closesCausalCycle(get(self, 0), m.get(self, 0));
  }

  /** Does all of {@code take_checkpoint()} but move the clock. */
  final void startInterval(long ownFlags) {
    long ckpt = Entry.ckpt(get(self, 0));
    sentTo.clear();
    for (int k = 0, rows = rows(); k < rows; k++) {
      set(k, 0, Entry.afterCheckpoint(get(k, 0)));
    }
    set(self, 0, Entry.own(ckpt + 1) | ownFlags);
  }

  @Override
  public final void receive(Stamp m) {
    // Being level with a clock counts only if that clock is the later one, or they tie.
    long myLevel = m.timestamp() <= clock() ? Entry.LEVEL : 0;
    long theirLevel = m.timestamp() >= clock() ? Entry.LEVEL : 0;
    for (int k = firstRowToMerge(m), rows = rows(); k < rows; k++) {
      long mine = get(k, 0);
      long theirs = m.get(k, 0);
      if (k != self) {
        set(k, 0, Entry.mergeCkptAndTaken(mine, theirs) | (mine & myLevel) | (theirs & theirLevel));
      }
    }
    set(self, 0, get(self, 0) | theirLevel);
    raiseClock(m.timestamp());
  }
}
