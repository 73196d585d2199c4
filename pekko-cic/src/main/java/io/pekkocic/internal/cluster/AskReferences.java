package io.pekkocic.internal.cluster;

import io.pekkocic.internal.group.DeadReferences;
import org.apache.pekko.actor.ActorPaths;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;

/**
 * Ties the reply-to of an ask to the run of the node that made it. Pekko numbers those from zero in
 * each run, so a node that restarts at the same address would give an old answer to a new asker.
 */
final class AskReferences {
  private static final char SEPARATOR = ' ';
  private static final String NO_MEMBER = "outside";

  private final ActorSystem<?> system;
  private final ActorRefResolver resolver;

  AskReferences(ActorSystem<?> system) {
    this.system = system;
    resolver = ActorRefResolver.get(system);
  }

  /** Returns any reference as Pekko serializes it, and for an ask's adds its node's run. */
  String toStored(ActorRef<?> ref) {
    String serialized = resolver.toSerializationFormat(ref);
    return DeadReferences.isTemporary(serialized)
        ? serialized + SEPARATOR + runAt(serialized)
        : serialized;
  }

  ActorRef<?> resolve(String stored) {
    if (!DeadReferences.isTemporary(stored)) {
      return resolver.resolveActorRef(stored);
    }
    int end = stored.indexOf(SEPARATOR);
    return end > 0 && stored.substring(end + 1).equals(runAt(stored.substring(0, end)))
        ? resolver.resolveActorRef(stored.substring(0, end))
        : DeadReferences.to(system, stored);
  }

  private String runAt(String path) {
    Address address = ActorPaths.fromString(path).address();
    Cluster cluster = Cluster.get(system);
    if (address.equals(cluster.selfAddress())) {
      return Long.toString(cluster.selfUniqueAddress().longUid());
    }
    for (Member node : cluster.state().getMembers()) {
      if (node.address().equals(address)) {
        return Long.toString(node.uniqueAddress().longUid());
      }
    }
    return NO_MEMBER;
  }
}
