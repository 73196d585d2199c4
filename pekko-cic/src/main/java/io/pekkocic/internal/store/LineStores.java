package io.pekkocic.internal.store;

import com.typesafe.config.Config;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.CheckedPlugin;
import io.pekkocic.internal.store.plugin.PluginSettings;
import io.pekkocic.internal.store.plugin.PluginSnapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.util.Optional;
import org.apache.pekko.actor.typed.ActorSystem;

/** Opens line stores. */
public final class LineStores {
  private LineStores() {}

  /** Returns a group's store. Nothing is read or written until it is loaded. */
  public static LineStore open(ActorSystem<?> system, String group, StoreSettings settings) {
    return new SnapshotLineStore(groupStore(system, group, settings, StoreTuning.DEFAULT));
  }

  /**
   * Returns the store of a group that spans a cluster. Nothing is read or written until it is
   * opened.
   */
  public static SharedLineStore openShared(
      ActorSystem<?> system, String group, StoreSettings settings) {
    return new SnapshotSharedStore(groupStore(system, group, settings, StoreTuning.SHARED));
  }

  /** Returns one node's way to the members of a group that spans a cluster. */
  public static NodeStore openOnNode(ActorSystem<?> system, String group, StoreSettings settings) {
    return new NodeStore(groupStore(system, group, settings, StoreTuning.SHARED));
  }

  /** Says why other nodes cannot see what a plugin stores, if that is known to be so. */
  public static Optional<String> whyNodeLocal(Config systemConfig, String plugin) {
    return new PluginSettings(systemConfig, plugin).whyNodeLocal();
  }

  private static GroupStore groupStore(
      ActorSystem<?> system, String group, StoreSettings settings, StoreTuning tuning) {
    var plugin = new PluginSnapshots(system.classicSystem(), settings.plugin(), settings.timeout());
    return GroupStore.of(
        CheckedPlugin.around(plugin, Streams.of(group).probes()),
        plugin.description(),
        group,
        settings,
        StoreExecutors.sharing(StoreThreads.onDemand()),
        tuning);
  }
}
