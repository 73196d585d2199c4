package io.pekkocic.internal.status;

import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;

/** Lists a cluster's nodes. It is the only class of the page that needs Pekko's cluster. */
final class ClusterPeers {
  private ClusterPeers() {}

  static List<Peer> of(ActorSystem system) {
    Cluster cluster = Cluster.get(system);
    ClusterEvent.CurrentClusterState state = cluster.state();
    List<Peer> peers = new ArrayList<>();
    for (Member member : state.getMembers()) {
      peers.add(
          new Peer(
              member.address(),
              member.uniqueAddress().equals(cluster.selfUniqueAddress()),
              member.status().toString(),
              member.getRoles().stream().sorted().toList(),
              !state.getUnreachable().contains(member)));
    }
    if (peers.stream().noneMatch(Peer::self)) {
      List<String> roles = cluster.getSelfRoles().stream().sorted().toList();
      peers.add(new Peer(cluster.selfAddress(), true, "Outside", roles, true));
    }
    return peers;
  }
}
