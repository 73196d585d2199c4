package io.pekkocic.acceptance.actor;

/** The ways in which an actor goes back to its checkpoint. */
enum Mishap {
  CRASH,
  /** It throws, and its supervisor stops its children and restarts it. */
  OWN_FAILURE,
  /** It has handled a message from work that is undone. */
  NEIGHBOURS_FAILURE
}
