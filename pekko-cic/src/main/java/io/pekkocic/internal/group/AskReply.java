package io.pekkocic.internal.group;

import org.apache.pekko.actor.NoSerializationVerificationNeeded;

/** The answer to one of a member's asks, on its way to that member. */
public record AskReply(long ask, Object value) implements NoSerializationVerificationNeeded {
  /** Returns the answer in {@code message}, or else the message. */
  public static Object unwrap(Object message) {
    return message instanceof AskReply reply ? reply.value() : message;
  }
}
