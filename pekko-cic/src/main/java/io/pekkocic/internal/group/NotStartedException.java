package io.pekkocic.internal.group;

/** A value refers to a member that is expected, and has not started yet. */
public final class NotStartedException extends Exception {

  NotStartedException(MemberRecord member) {
    super(member.toString(), null, false, false);
  }
}
