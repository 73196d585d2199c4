package io.pekkocic.protocol;

import java.util.function.IntFunction;

/**
 * Wang's fixed-dependency-after-send: once a process has sent, it learns of no new checkpoint until
 * it takes one. It tracks checkpoint patterns; its clock (section 2.2) only labels checkpoints.
 */
final class Fdas extends VectorProtocol {
  private static final int CKPT = 0;

  private boolean sent;

  Fdas(int self) {
    super(self, 1);
    set(self, CKPT, 1);
  }

  private Fdas(Fdas original) {
    super(original);
    sent = original.sent;
  }

  @Override
  public Stamp send(int to) {
    sent = true;
    return stamp();
  }

  /** {@code sent ∧ ∃k: m.ckpt[k] > ckpt[k]}. */
  @Override
  public boolean forcesCheckpoint(Stamp m) {
    if (sent) {
      for (int k = 0, rows = m.rows(); k < rows; k++) {
        if (m.get(k, CKPT) > get(k, CKPT)) {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public void checkpoint() {
    sent = false;
    raiseClock(clock() + 1);
    set(self, CKPT, get(self, CKPT) + 1);
  }

  @Override
  public void receive(Stamp m) {
    for (int k = firstRowToMerge(m), rows = m.rows(); k < rows; k++) {
      set(k, CKPT, Math.max(get(k, CKPT), m.get(k, CKPT)));
    }
    raiseClock(m.timestamp());
  }

  @Override
  public Protocol copy() {
    return new Fdas(this);
  }

  @Override
  public String describe(Stamp m, IntFunction<String> processNames) {
    return m.describe(processNames, k -> "ckpt=" + m.get(k, CKPT));
  }
}
