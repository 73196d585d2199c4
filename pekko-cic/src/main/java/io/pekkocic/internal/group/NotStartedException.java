package io.pekkocic.internal.group;

/** A value refers to an actor that is expected, and has not started yet. */
public final class NotStartedException extends Exception {

  public NotStartedException(Object actor) {
    super(actor.toString(), null, false, false);
  }
}
