package io.pekkocic.protocol;

import java.util.function.IntFunction;

/** FI with the lazy increment: section 3.3, figures 11 and 12. */
class LazyFi extends FullyInformed {

  LazyFi(int self) {
    super(self, 0);
  }

  LazyFi(LazyFi original) {
    super(original);
  }

  /** {@code ¬m.equal_incr[k]}. */
  @Override
  boolean mayLag(long entry) {
    return !equalIncr(entry);
  }

  @Override
  public final void checkpoint() {
    // The paper's increment always equals equal_incr[i], and while it is false so is every entry.
    boolean increment = equalIncr(get(self, 0));
    if (increment) {
      raiseClock(clock() + 1);
    }
    startInterval(0);
  }

  @Override
  public Protocol copy() {
    return new LazyFi(this);
  }

  @Override
  public final String describe(Stamp m, IntFunction<String> processNames) {
    return m.describe(
        processNames,
        k -> Entry.describe(m.get(k, 0)) + (equalIncr(m.get(k, 0)) ? " equal_incr" : ""));
  }

  static boolean equalIncr(long entry) {
    return Entry.level(entry);
  }
}
