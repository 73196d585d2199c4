package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.Pin;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeSet;

/** A group in a store, opened so that all background work happens within the commit. */
record TestGroup(Snapshots snapshots, String name, int keepLines) {
  static final StoreExecutors SAME_THREAD = StoreExecutors.sharing(Runnable::run);

  /** A few members make several pieces, layers and merges. */
  static final StoreTuning TINY =
      new StoreTuning(1024, 256, 64, 128, Duration.ZERO, Duration.ofHours(1), Duration.ofHours(1));

  static final StoreTuning REAL_SIZES =
      new StoreTuning(
          StoreTuning.DEFAULT.pieceBytes(),
          StoreTuning.DEFAULT.inlineBytes(),
          StoreTuning.DEFAULT.carriedBytes(),
          StoreTuning.DEFAULT.chunkBytes(),
          Duration.ZERO,
          Duration.ofHours(1),
          Duration.ofHours(1));

  TestGroup(Snapshots snapshots) {
    this(snapshots, "group", 2);
  }

  TestGroup through(Snapshots other) {
    return new TestGroup(other, name, keepLines);
  }

  LineStore open() {
    return open(SAME_THREAD, TINY, OptionalLong.empty());
  }

  LineStore open(StoreExecutors workers, StoreTuning tuning, OptionalLong startLine) {
    var settings = new StoreSettings("unused", keepLines, Duration.ZERO, startLine, false);
    return new SnapshotLineStore(
        GroupStore.of(snapshots, "under test", name, settings, workers, tuning));
  }

  LineStore loaded() throws IOException {
    return loaded(SAME_THREAD, TINY);
  }

  LineStore loaded(StoreExecutors workers, StoreTuning tuning) throws IOException {
    LineStore store = open(workers, tuning, OptionalLong.empty());
    store.load();
    return store;
  }

  Model recovered() throws IOException {
    return Model.of(open().load());
  }

  Streams streams() {
    return Streams.of(name);
  }

  List<Snapshot> records() throws IOException {
    return snapshots.newestFirst(streams().lines());
  }

  List<Snapshot> pieces() throws IOException {
    return snapshots.newestFirst(streams().pieces(Section.MAIN));
  }

  List<Snapshot> all() throws IOException {
    List<Snapshot> all = new ArrayList<>(records());
    all.addAll(pieces());
    all.addAll(snapshots.newestFirst(streams().marks()));
    all.addAll(snapshots.newestFirst(streams().runs()));
    return all;
  }

  void erase() throws IOException {
    for (String stream : streams().all(Section.MAIN)) {
      snapshots.deleteUpTo(stream, Keys.NEWEST);
    }
  }

  static Set<Long> piecesOf(Snapshot record) throws DamageException {
    Set<Long> keys = new TreeSet<>();
    LineRecord.open(record).sections().forEach(s -> s.pieces().forEach(p -> keys.add(p.key())));
    return keys;
  }

  /** Holds after a first commit or a sweep. Pieces of a merge that has just begun may be there. */
  void assertNoGarbage() throws IOException, DamageException {
    List<Snapshot> records = records();
    Set<Long> needed = new TreeSet<>();
    for (Snapshot record : records) {
      needed.addAll(piecesOf(record));
    }
    for (Pin pin : Pin.readable(snapshots, streams())) {
      pin.line().pieceKeys().forEach(needed::add);
    }
    long firstOfRun = Keys.of(Keys.run(records.get(0).key()), 0);
    long horizon = needed.stream().reduce(firstOfRun, Math::max);
    assertThat(records).hasSizeLessThanOrEqualTo(keepLines);
    assertThat(pieces().stream().map(Snapshot::key).filter(key -> key <= horizon))
        .containsExactlyInAnyOrderElementsOf(needed);
    assertThat(snapshots.newestFirst(streams().marks())).hasSize(1);
  }
}
