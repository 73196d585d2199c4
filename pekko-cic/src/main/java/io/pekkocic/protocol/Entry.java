package io.pekkocic.protocol;

/**
 * What the fully-informed protocols know of one process {@code k}, packed into a {@code long}: from
 * the top, {@code ckpt[k]}, {@code taken[k]} and a flag that says whether {@code k} is level with
 * the clock. In that order, the paper's merge of {@code ckpt} and {@code taken} is a maximum.
 *
 * <p>0 is a process that nothing is known of: no checkpoints, taken, and not level.
 */
final class Entry {
  /** {@code ¬greater[k]} under FI, and {@code equal_incr[k]} under Lazy-FI. */
  static final long LEVEL = 1;

  private static final long TAKEN = 2;
  private static final int FLAG_BITS = 2;

  private Entry() {}

  /** A process's entry for itself, which is never taken. */
  static long own(long ckpt) {
    return ckpt << FLAG_BITS;
  }

  static long ckpt(long entry) {
    return entry >>> FLAG_BITS;
  }

  static boolean taken(long entry) {
    return entry == 0 || (entry & TAKEN) != 0;
  }

  static boolean level(long entry) {
    return (entry & LEVEL) != 0;
  }

  /** Another process's entry after a checkpoint here: taken, and not level. */
  static long afterCheckpoint(long entry) {
    return entry == 0 ? 0 : (entry | TAKEN) & ~LEVEL;
  }

  /** The greater {@code ckpt} with its {@code taken}; if they tie, taken if either is. */
  static long mergeCkptAndTaken(long mine, long theirs) {
    return Math.max(mine, theirs) & ~LEVEL;
  }

  /** FI's second condition (section 3.2): {@code m.ckpt[i] = ckpt[i] ∧ m.taken[i]}. */
  static boolean closesCausalCycle(long own, long messages) {
    return ckpt(messages) == ckpt(own) && taken(messages);
  }

  static String describe(long entry) {
    return "ckpt=" + ckpt(entry) + (taken(entry) ? " taken" : "");
  }
}
