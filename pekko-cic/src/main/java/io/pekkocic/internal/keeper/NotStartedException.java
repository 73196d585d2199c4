package io.pekkocic.internal.keeper;

/** A value refers to a member that is expected, and has not started yet. */
public final class NotStartedException extends Exception {

  NotStartedException(Ledger member) {
    super(member.toString(), null, false, false);
  }
}
