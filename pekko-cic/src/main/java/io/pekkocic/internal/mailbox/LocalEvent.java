package io.pekkocic.internal.mailbox;

import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.actor.typed.Signal;

/**
 * Tells a member that something which it has under way is due: a timer, say. It is never tracked or
 * delivered twice, since the checkpoint holds the thing itself. As a signal it passes outer
 * interceptors whatever their message type.
 */
public interface LocalEvent
    extends Signal, DeadLetterSuppression, NoSerializationVerificationNeeded {}
