package io.pekkocic.tools.bench.cluster;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Storage;
import io.pekkocic.tools.bench.Variant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a node's JVM is told at its start.
 *
 * @param number from 1, which is the oldest node and has the client
 * @param relayPort where other nodes must reach this one, or 0 for its own port
 * @param profile as for {@link io.pekkocic.tools.bench.Profile}
 */
record NodeSetup(
    ClusterLoad load,
    Variant variant,
    Method method,
    int number,
    Storage storage,
    int relayPort,
    @Nullable String profile) {
  static final int CHAINS_PER_ACCOUNT = 4;

  // As Pekko's manual advises.
  private static final int SHARDS_PER_NODE = 10;
  private static final int SPARE_QUEUE = 16_384;

  boolean isCheckpointed() {
    return !variant.equals(Variant.PLAIN);
  }

  Config config() {
    Map<String, Object> values = new HashMap<>();
    values.put("pekko.remote.artery.canonical.port", relayPort);
    // No shard is placed until every node can take its share.
    values.put("pekko.cluster.min-nr-of-members", load.nodes());
    values.put("pekko.cluster.sharding.number-of-shards", SHARDS_PER_NODE * load.nodes());
    // Artery drops what does not fit, and plain sharding would not send it again.
    int inFlight = load.workload() == ClusterWorkload.BANK ? CHAINS_PER_ACCOUNT * load.actors() : 0;
    values.put("pekko.remote.artery.advanced.outbound-message-queue-size", inFlight + SPARE_QUEUE);
    if (isCheckpointed()) {
      values.put("pekko.cic.protocol", variant.name());
      values.put("pekko.actor.typed.default-mailbox.mailbox-type", "io.pekkocic.StampingMailbox");
      values.put("pekko.actor.deployment.\"/sharding/*\".mailbox", "pekko.cic.region-mailbox");
    }
    return ConfigFactory.load(
        ConfigFactory.parseString(String.join("\n", method.settings()))
            .withFallback(ConfigFactory.parseMap(values))
            .withFallback(ConfigFactory.parseResources(NodeSetup.class, "node.conf"))
            .withFallback(ConfigFactory.parseResources(Method.class, "dispatchers.conf"))
            .withFallback(storage.config()));
  }
}
