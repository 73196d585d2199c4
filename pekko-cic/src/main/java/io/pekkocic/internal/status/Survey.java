package io.pekkocic.internal.status;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.ExtendedActorSystem;

/** Asks every node for its groups. A node that is silent is reported as such, and fails nothing. */
final class Survey {
  private final ExtendedActorSystem system;

  Survey(ExtendedActorSystem system) {
    this.system = system;
  }

  CompletableFuture<Report> take() {
    boolean cluster = system.settings().HasCluster();
    List<Peer> peers =
        cluster
            ? ClusterPeers.of(system)
            : List.of(new Peer(system.provider().getDefaultAddress(), true, "Up", List.of(), true));
    return Futures.all(peers.stream().map(this::ask).toList())
        .thenApplyAsync(
            nodes -> new Report(system.name(), Json.time(Instant.now()), cluster, nodes),
            system.getDispatcher());
  }

  private CompletableFuture<Report.Node> ask(Peer peer) {
    return peer.reachable()
        ? Inquiry.start(system, peer)
        : CompletableFuture.completedFuture(peer.report(Report.Answer.UNREACHABLE, List.of()));
  }
}
