package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Network;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ActorPaths;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.UniqueAddress;

/**
 * Carries packets between nodes' inboxes, as plain byte arrays. A node's name is its inbox, as
 * Pekko serializes that, and its incarnation in the cluster. For any thread.
 */
final class ClusterNetwork implements Network {
  private static final char SEPARATOR = ' ';

  /** More than Artery adds to a message: its header, and two paths that it may not compress. */
  private static final int ENVELOPE_BYTES = 4_096;

  private final ExtendedActorSystem system;
  private final ActorRef inbox;
  private final String name;
  private final int packetBytes;
  private final Map<String, ActorRef> inboxes = new ConcurrentHashMap<>();

  ClusterNetwork(ExtendedActorSystem system, ActorRef inbox) {
    this.system = system;
    this.inbox = inbox;
    UniqueAddress self = Cluster.get(system).selfUniqueAddress();
    name =
        inbox.path().toSerializationFormatWithAddress(self.address()) + SEPARATOR + self.longUid();
    long frame =
        system.settings().config().getBytes("pekko.remote.artery.advanced.maximum-frame-size");
    packetBytes = (int) Math.min(Integer.MAX_VALUE, frame - ENVELOPE_BYTES);
  }

  static UniqueAddress addressOf(String name) {
    Address address = ActorPaths.fromString(inboxOf(name)).address();
    return new UniqueAddress(
        address, Long.parseLong(name.substring(name.lastIndexOf(SEPARATOR) + 1)));
  }

  private static String inboxOf(String name) {
    return name.substring(0, name.lastIndexOf(SEPARATOR));
  }

  ActorRef inbox() {
    return inbox;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int packetBytes() {
    return packetBytes;
  }

  @Override
  public void send(String to, byte[] packet) {
    inboxes
        .computeIfAbsent(to, same -> system.provider().resolveActorRef(inboxOf(to)))
        .tell(packet, ActorRef.noSender());
  }

  /** Lets go of the references to nodes that have gone, with all others. */
  void forgetNodes() {
    inboxes.clear();
  }
}
