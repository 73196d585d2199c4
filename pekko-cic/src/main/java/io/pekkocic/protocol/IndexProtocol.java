package io.pekkocic.protocol;

/** A protocol whose stamp is its clock alone, which moves by the rules of section 2.2. */
abstract class IndexProtocol implements Protocol {
  // The clock is kept as the stamp that carries it, so that a send allocates nothing.
  private Stamp clock;

  IndexProtocol() {
    clock = Stamp.of(1);
  }

  IndexProtocol(IndexProtocol original) {
    clock = original.clock;
  }

  @Override
  public final long clock() {
    return clock.timestamp();
  }

  @Override
  public Stamp send(int to) {
    return clock;
  }

  @Override
  public void checkpoint() {
    raiseClock(clock() + 1);
  }

  @Override
  public void receive(Stamp m) {
    raiseClock(m.timestamp());
  }

  final void raiseClock(long timestamp) {
    if (timestamp > clock()) {
      clock = Stamp.of(timestamp);
    }
  }
}
