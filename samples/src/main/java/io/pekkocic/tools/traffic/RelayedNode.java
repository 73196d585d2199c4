package io.pekkocic.tools.traffic;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.tools.bench.cluster.CountingRelay;
import java.io.IOException;
import java.util.Map;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.remote.BoundAddressesExtension;
import org.slf4j.LoggerFactory;

/** A cluster node whose address is that of a relay, so that all that it is sent is counted. */
final class RelayedNode implements AutoCloseable {
  private final CountingRelay relay = new CountingRelay();
  private final ActorSystem<Void> system;

  RelayedNode(Config config) throws IOException {
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    Config behindRelay =
        ConfigFactory.parseMap(Map.of("pekko.remote.artery.canonical.port", relay.port()))
            .withFallback(config)
            .withFallback(ConfigFactory.parseResources(RelayedNode.class, "node.conf"));
    system = ActorSystem.create(Behaviors.empty(), "wire", ConfigFactory.load(behindRelay));
    Address bound = BoundAddressesExtension.get(system).boundAddresses().head()._2().head();
    relay.relayTo(bound.getPort().orElseThrow());
  }

  ActorSystem<?> system() {
    return system;
  }

  void join(RelayedNode founder) {
    Cluster.get(system).manager().tell(Join.create(founder.system.address()));
  }

  long bytes() {
    return relay.bytes();
  }

  @Override
  public void close() throws IOException {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
    relay.close();
  }
}
