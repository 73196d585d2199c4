package io.pekkocic.protocol;

/** Luo and Manivannan's FINE: section 4.1, figure 14. Unsafe, as figure 17 shows. */
final class Fine extends Fi {

  Fine(int self) {
    super(self);
  }

  private Fine(Fine original) {
    super(original);
  }

  /** {@code m.greater[k] ∧ m.taken[k]}. */
  @Override
  boolean mayLag(long entry) {
    return greater(entry) && Entry.taken(entry);
  }

  @Override
  public Protocol copy() {
    return new Fine(this);
  }
}
