package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.MergePolicy;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.MeteredSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.NewGroupMarker;
import io.pekkocic.internal.store.records.Pins;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;

/**
 * One group's place in a snapshot store, and the settings and threads with which it is used.
 *
 * @param description names the store for an operator
 * @param takeover completes, with the words for it, when another process is seen to have the group
 */
record GroupStore(
    MeteredSnapshots snapshots,
    String description,
    String group,
    Streams streams,
    StoreSettings settings,
    StoreExecutors executors,
    StoreTuning tuning,
    InstantSource clock,
    CompletableFuture<CheckpointException> takeover) {

  static GroupStore of(
      Snapshots snapshots,
      String description,
      String group,
      StoreSettings settings,
      StoreExecutors executors,
      StoreTuning tuning) {
    return new GroupStore(
        new MeteredSnapshots(snapshots),
        description,
        group,
        Streams.of(group),
        settings,
        executors,
        tuning,
        InstantSource.system(),
        new CompletableFuture<>());
  }

  GroupStore withClock(InstantSource other) {
    return new GroupStore(
        snapshots, description, group, streams, settings, executors, tuning, other, takeover);
  }

  /** Names the group and the store in messages. */
  String subject() {
    return "group '" + group + "' (store " + description + ")";
  }

  Pins pins() {
    return new Pins(snapshots, streams, subject());
  }

  NewGroupMarker newGroupMarker() {
    return new NewGroupMarker(snapshots, streams);
  }

  SectionReader sectionReader() {
    return new SectionReader(snapshots, streams.pieces(Section.MAIN));
  }

  SectionWriter sectionWriter(PieceKeys keys, MergePolicy policy) {
    return new SectionWriter(Section.MAIN, snapshots, streams, keys, executors, tuning, policy);
  }
}
