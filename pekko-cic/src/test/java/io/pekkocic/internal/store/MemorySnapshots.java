package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A store that never fails. */
final class MemorySnapshots implements Snapshots {
  private final Map<String, NavigableMap<Long, Snapshot>> streams = new TreeMap<>();

  @Override
  public synchronized Optional<Snapshot> floor(String stream, long key) {
    return Optional.ofNullable(stream(stream).floorEntry(key)).map(Map.Entry::getValue);
  }

  @Override
  public synchronized void save(Snapshot snapshot) {
    stream(snapshot.stream()).put(snapshot.key(), snapshot);
  }

  @Override
  public synchronized void delete(String stream, long key) {
    stream(stream).remove(key);
  }

  @Override
  public synchronized void deleteUpTo(String stream, long key) {
    stream(stream).headMap(key, true).clear();
  }

  synchronized List<Snapshot> all() {
    return streams.values().stream().flatMap(stream -> stream.values().stream()).toList();
  }

  synchronized MemorySnapshots copy() {
    MemorySnapshots copy = new MemorySnapshots();
    all().forEach(copy::save);
    return copy;
  }

  long bytes() {
    return all().stream().mapToLong(snapshot -> snapshot.bytes().length).sum();
  }

  private NavigableMap<Long, Snapshot> stream(String name) {
    return streams.computeIfAbsent(name, unused -> new TreeMap<>());
  }
}
