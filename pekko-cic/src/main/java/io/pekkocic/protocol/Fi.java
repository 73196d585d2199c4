package io.pekkocic.protocol;

import java.util.function.IntFunction;

/** Hélary, Mostefaoui, Netzer and Raynal's fully-informed protocol: section 3.2. */
class Fi extends FullyInformed {

  Fi(int self) {
    super(self, Entry.LEVEL);
  }

  Fi(Fi original) {
    super(original);
  }

  /** {@code m.greater[k]}. */
  @Override
  boolean mayLag(long entry) {
    return greater(entry);
  }

  @Override
  public final void checkpoint() {
    raiseClock(clock() + 1);
    startInterval(Entry.LEVEL);
  }

  @Override
  public Protocol copy() {
    return new Fi(this);
  }

  @Override
  public final String describe(Stamp m, IntFunction<String> processNames) {
    return m.describe(
        processNames, k -> Entry.describe(m.get(k, 0)) + (greater(m.get(k, 0)) ? " greater" : ""));
  }

  static boolean greater(long entry) {
    return !Entry.level(entry);
  }
}
