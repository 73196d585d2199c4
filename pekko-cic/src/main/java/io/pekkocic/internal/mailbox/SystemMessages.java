package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.pekko.PekkoInternals;
import org.apache.pekko.actor.AutoReceivedMessage;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.actor.typed.Signal;

/** Pekko's own messages. They are never tracked, and mean something only to one actor, once. */
public final class SystemMessages {
  private SystemMessages() {}

  public static boolean includes(Object message) {
    return message instanceof Signal
        || message instanceof AutoReceivedMessage
        || message instanceof ReceiveTimeout
        || PekkoInternals.isTimer(message);
  }
}
