package io.pekkocic;

import com.typesafe.config.Config;
import io.pekkocic.internal.mailbox.StampingQueue;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.ProducesMessageQueue;
import scala.Option;

/**
 * The mailbox that every member needs. To other actors it is a plain unbounded mailbox, so it can
 * be the default:
 *
 * <pre>pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"</pre>
 *
 * <p>Or spawn members with {@code MailboxSelector.fromConfig("pekko.cic.mailbox")}.
 */
public final class StampingMailbox implements MailboxType, ProducesMessageQueue<StampingQueue> {

  /** Called by Pekko. */
  public StampingMailbox(ActorSystem.Settings settings, Config config) {}

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    if (owner.isEmpty() || system.isEmpty()) {
      throw new CheckpointException(
          "Actors cannot share the stamping mailbox. Use a dispatcher that is not balancing.");
    }
    return StampingQueue.create(owner.get(), system.get());
  }
}
