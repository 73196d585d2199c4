package io.pekkocic.internal.cluster.node;

/** The work that sent a letter. It cannot be stored while the letter's receiver is being loaded. */
interface Origin {
  /** Counts letters that begin, or with a negative number cease, to wait for their receivers. */
  void addUnplaced(int letters);
}
