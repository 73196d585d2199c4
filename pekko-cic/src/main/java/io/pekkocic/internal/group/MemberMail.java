package io.pekkocic.internal.group;

/** Sends to a member by its id, stamped if this thread is running another member of the group. */
public interface MemberMail {
  /**
   * Sends a message, whether or not an actor has the id at present.
   *
   * @param adapted whether it is for the receiver's message adapter
   */
  void send(Group group, String to, Object message, boolean adapted);
}
