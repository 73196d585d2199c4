package io.pekkocic.protocol;

/** Keeps the clocks of section 2.2 and never forces a checkpoint. Unsafe. */
final class Uncoordinated extends IndexProtocol {

  Uncoordinated() {}

  private Uncoordinated(Uncoordinated original) {
    super(original);
  }

  @Override
  public boolean forcesCheckpoint(Stamp m) {
    return false;
  }

  @Override
  public Protocol copy() {
    return new Uncoordinated(this);
  }
}
