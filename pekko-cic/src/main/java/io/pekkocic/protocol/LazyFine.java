package io.pekkocic.protocol;

/** Lazy-FINE: section 4.1, figure 15. Unsafe, as figure 18 shows. */
final class LazyFine extends LazyFi {

  LazyFine(int self) {
    super(self);
  }

  private LazyFine(LazyFine original) {
    super(original);
  }

  /** {@code ¬m.equal_incr[k] ∧ m.taken[k]}. The paper's formula misprints {@code m.taken[i]}. */
  @Override
  boolean mayLag(long entry) {
    return !equalIncr(entry) && Entry.taken(entry);
  }

  @Override
  public Protocol copy() {
    return new LazyFine(this);
  }
}
