package io.pekkocic.internal.actor.pending;

/** The scheduled messages of the actor that this thread is running. */
public interface ScheduledSends {
  /** Returns false if the actor has no message of this number. */
  boolean cancelSend(long number);
}
