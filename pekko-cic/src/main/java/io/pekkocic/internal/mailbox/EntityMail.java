package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.group.Group;

/** Sends to a cluster's member by its id, for the references that lead to no mailbox of ours. */
public final class EntityMail {
  private EntityMail() {}

  /** Stamps and sends the message, unless this thread is not running a member of the group. */
  public static boolean trySend(Group group, String to, Object message, boolean adapted) {
    Sender sender = CurrentMember.ofThisThread().sender();
    if (sender == null || !sender.isIn(group) || SystemMessages.includes(message)) {
      return false;
    }
    sender.post(to, message, adapted);
    return true;
  }
}
