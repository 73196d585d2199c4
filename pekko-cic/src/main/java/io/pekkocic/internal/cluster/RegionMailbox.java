package io.pekkocic.internal.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.sharding.typed.ShardingEnvelope;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.jspecify.annotations.Nullable;
import scala.Option;

/**
 * A shard region's mailbox, the last place where the sender of an {@code EntityRef.tell} is known.
 * It takes members' messages for the group's own links, and queues all else as any mailbox would.
 */
public final class RegionMailbox implements MailboxType {
  private static final String MAILBOX = "pekko.cic.region-mailbox";

  /** Called by Pekko. */
  public RegionMailbox(ActorSystem.Settings settings, Config config) {}

  /** Refuses before a region is started, since it cannot be given another mailbox afterwards. */
  static void requireConfigured(Config config) {
    String guardian = config.getString("pekko.cluster.sharding.guardian-name");
    String key =
        ConfigUtil.joinPath("pekko", "actor", "deployment", "/" + guardian + "/*", "mailbox");
    if (!config.hasPath(key) || !config.getString(key).equals(MAILBOX)) {
      throw new CheckpointException(
          "Messages between entities cannot be stamped without the shard regions' mailbox. Add this line to the configuration: %s = %s"
              .formatted(key, MAILBOX));
    }
  }

  static void requireUsedBy(ActorRef region) {
    if (!(PekkoInternals.queueOf(region) instanceof RegionQueue)) {
      throw new CheckpointException(
          "%s has another mailbox. Remove its entry from pekko.actor.deployment."
              .formatted(region.path()));
    }
  }

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    return new RegionQueue(ShardedGroups.of(Adapter.toTyped(system.get())));
  }

  private static final class RegionQueue implements MessageQueue {
    private final Queue<Envelope> queue = new ConcurrentLinkedQueue<>();
    private final ShardedGroups groups;

    RegionQueue(ShardedGroups groups) {
      this.groups = groups;
    }

    @Override
    public void enqueue(ActorRef region, Envelope envelope) {
      Entities.Type type = groups.typeAt(region.path().name());
      if (type == null
          || !(envelope.message() instanceof ShardingEnvelope<?> sent)
          || !type.trySend(sent.entityId(), sent.message())) {
        queue.add(envelope);
      }
    }

    @Override
    public @Nullable Envelope dequeue() {
      return queue.poll();
    }

    @Override
    public int numberOfMessages() {
      return queue.size();
    }

    @Override
    public boolean hasMessages() {
      return !queue.isEmpty();
    }

    @Override
    public void cleanUp(ActorRef owner, MessageQueue deadLetters) {
      for (Envelope next = queue.poll(); next != null; next = queue.poll()) {
        deadLetters.enqueue(owner, next);
      }
    }
  }
}
