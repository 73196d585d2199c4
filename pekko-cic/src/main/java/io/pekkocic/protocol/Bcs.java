package io.pekkocic.protocol;

/** Briatico, Ciuffoletti and Simoncini's protocol: a checkpoint before every later timestamp. */
final class Bcs extends IndexProtocol {

  Bcs() {}

  private Bcs(Bcs original) {
    super(original);
  }

  /** {@code m.t > lc}. */
  @Override
  public boolean forcesCheckpoint(Stamp m) {
    return m.timestamp() > clock();
  }

  @Override
  public void forcedCheckpoint(Stamp m) {
    raiseClock(m.timestamp());
  }

  @Override
  public Protocol copy() {
    return new Bcs(this);
  }
}
