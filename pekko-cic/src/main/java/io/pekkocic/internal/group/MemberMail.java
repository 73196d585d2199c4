package io.pekkocic.internal.group;

import org.apache.pekko.actor.ActorRef;
import org.jspecify.annotations.Nullable;

/** Sends to a member by its id, stamped if this thread is running another member of the group. */
public interface MemberMail {
  /**
   * Sends a message, whether or not an actor has the id at present.
   *
   * @param adapted whether it is for the receiver's message adapter
   * @param classicSender what a classic receiver gets from {@code sender()}
   */
  void send(
      Group group, String to, Object message, boolean adapted, @Nullable ActorRef classicSender);

  /** Sends a message that has no classic sender. */
  default void send(Group group, String to, Object message, boolean adapted) {
    send(group, to, message, adapted, null);
  }
}
