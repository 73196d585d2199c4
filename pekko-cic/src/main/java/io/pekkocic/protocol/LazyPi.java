package io.pekkocic.protocol;

/**
 * The partly-informed condition with the lazy increment of section 3.3: a checkpoint keeps the
 * timestamp of the one before, unless a message as late as the clock came between them.
 */
final class LazyPi extends Pi {
  private boolean increment;

  LazyPi() {}

  private LazyPi(LazyPi original) {
    super(original);
    increment = original.increment;
  }

  @Override
  public void checkpoint() {
    startInterval();
    if (increment) {
      raiseClock(clock() + 1);
    }
    increment = false;
  }

  @Override
  public void receive(Stamp m) {
    if (!increment && m.timestamp() >= clock()) {
      increment = true;
    }
    super.receive(m);
  }

  @Override
  public Protocol copy() {
    return new LazyPi(this);
  }
}
