package io.pekkocic.acceptance.classic;

/** The ways in which a classic actor goes back to its checkpoint. */
enum Mishap {
  CRASH,
  /** It throws, and its parent restarts it. */
  OWN_FAILURE,
  /** It has handled a message from work that is undone. */
  NEIGHBOURS_FAILURE
}
