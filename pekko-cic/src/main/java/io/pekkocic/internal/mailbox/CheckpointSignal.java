package io.pekkocic.internal.mailbox;

import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.NotInfluenceReceiveTimeout;
import org.apache.pekko.actor.typed.Signal;

/**
 * What the mailbox hands out, ahead of the next message, when the interceptor has to checkpoint or
 * to obey the keeper. As a signal it passes outer interceptors whatever their message type.
 */
public enum CheckpointSignal implements Signal, NotInfluenceReceiveTimeout, DeadLetterSuppression {
  INSTANCE
}
