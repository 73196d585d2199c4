package io.pekkocic.internal.store;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.store.plugin.CheckedPlugin;
import io.pekkocic.internal.store.plugin.PluginSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;

/** An actor system with a snapshot store plugin, and no journal. */
final class TestPlugin implements AutoCloseable {
  private static final Duration TIMEOUT = Duration.ofSeconds(20);

  private final String id;
  private final ActorTestKit kit;

  TestPlugin(String id, Map<String, ?> settings) {
    Config config = ConfigFactory.parseMap(settings).atPath(id);
    this.id = id;
    this.kit = ActorTestKit.create(config);
  }

  Snapshots snapshots() {
    return CheckedPlugin.around(
        new PluginSnapshots(kit.system().classicSystem(), id, TIMEOUT), "cic-test-probes");
  }

  LineStore open() {
    var settings = new StoreSettings(id, 2, TIMEOUT, OptionalLong.empty(), false);
    return LineStores.open(kit.system(), "group", settings);
  }

  OneNodeStore openShared() {
    var settings = new StoreSettings(id, 2, TIMEOUT, OptionalLong.empty(), false);
    return new OneNodeStore(
        LineStores.openShared(kit.system(), "group", settings),
        LineStores.openOnNode(kit.system(), "group", settings));
  }

  @Override
  public void close() {
    kit.shutdownTestKit();
  }
}
