package io.pekkocic.internal.store;

import org.apache.pekko.actor.typed.ActorSystem;

/** Opens line stores. */
public final class LineStores {
  private LineStores() {}

  /** Returns a group's store. Nothing is read or written until it is loaded. */
  public static LineStore open(ActorSystem<?> system, String group, StoreSettings settings) {
    var plugin = new PluginSnapshots(system.classicSystem(), settings.plugin(), settings.timeout());
    return new SnapshotLineStore(
        plugin,
        plugin.description(),
        group,
        settings,
        Workers.sharing(StoreThreads.onDemand()),
        Tuning.DEFAULT);
  }
}
