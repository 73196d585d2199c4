package io.pekkocic.protocol;

import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * FI in its first form (section 3.2), which carries every clock where {@link Fi} carries a flag. It
 * makes the same decisions.
 */
final class FiClock extends VectorProtocol {
  private static final int CLOCK = 0;
  private static final int ENTRY = 1;
  private static final long NOT_SENT = 0;

  private long[] minTo;

  FiClock(int self) {
    super(self, 2);
    minTo = new long[0];
    set(self, CLOCK, 1);
    set(self, ENTRY, Entry.own(1));
  }

  private FiClock(FiClock original) {
    super(original);
    minTo = original.minTo.clone();
  }

  @Override
  public Stamp send(int to) {
    if (to >= minTo.length) {
      minTo = Arrays.copyOf(minTo, Math.max(to + 1, rows()));
    }
    if (minTo[to] == NOT_SENT) {
      minTo[to] = clock();
    }
    return stamp();
  }

  @Override
  public boolean forcesCheckpoint(Stamp m) {
    return firstCondition(m) || Entry.closesCausalCycle(get(self, ENTRY), m.get(self, ENTRY));
  }

  /** {@code ∃k: sent_to[k] ∧ m.t > min_to[k] ∧ m.t > max(clock[k], m.clock[k])}. */
  private boolean firstCondition(Stamp m) {
    long t = m.timestamp();
    for (int k = 0; k < minTo.length; k++) {
      if (minTo[k] != NOT_SENT && t > minTo[k] && t > Math.max(get(k, CLOCK), m.get(k, CLOCK))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void checkpoint() {
    long ckpt = Entry.ckpt(get(self, ENTRY));
    Arrays.fill(minTo, NOT_SENT);
    for (int k = 0, rows = rows(); k < rows; k++) {
      set(k, ENTRY, Entry.afterCheckpoint(get(k, ENTRY)));
    }
    raiseClock(clock() + 1);
    set(self, CLOCK, clock());
    set(self, ENTRY, Entry.own(ckpt + 1));
  }

  @Override
  public void receive(Stamp m) {
    for (int k = firstRowToMerge(m), rows = m.rows(); k < rows; k++) {
      if (k != self) {
        set(k, CLOCK, Math.max(get(k, CLOCK), m.get(k, CLOCK)));
        set(k, ENTRY, Entry.mergeCkptAndTaken(get(k, ENTRY), m.get(k, ENTRY)));
      }
    }
    raiseClock(m.timestamp());
    set(self, CLOCK, clock());
  }

  @Override
  public Protocol copy() {
    return new FiClock(this);
  }

  @Override
  public String describe(Stamp m, IntFunction<String> processNames) {
    return m.describe(
        processNames, k -> "clock=" + m.get(k, CLOCK) + " " + Entry.describe(m.get(k, ENTRY)));
  }
}
