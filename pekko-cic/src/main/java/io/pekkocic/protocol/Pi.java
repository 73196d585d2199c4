package io.pekkocic.protocol;

/** The partly-informed strategy of section 3.1: clocks never fall along a zigzag path. */
class Pi extends IndexProtocol {
  private static final long NOTHING_SENT = Long.MAX_VALUE;

  // The least entry of the paper's min_to, which is all that the condition needs.
  private long minTo = NOTHING_SENT;

  Pi() {}

  Pi(Pi original) {
    super(original);
    minTo = original.minTo;
  }

  @Override
  public final Stamp send(int to) {
    // The clock never falls, so the first send of an interval has the least.
    if (minTo == NOTHING_SENT) {
      minTo = clock();
    }
    return super.send(to);
  }

  /** {@code ∃k: sent_to[k] ∧ m.t > min_to[k]}. */
  @Override
  public final boolean forcesCheckpoint(Stamp m) {
    return m.timestamp() > minTo;
  }

  @Override
  public void checkpoint() {
    startInterval();
    super.checkpoint();
  }

  final void startInterval() {
    minTo = NOTHING_SENT;
  }

  @Override
  public Protocol copy() {
    return new Pi(this);
  }
}
