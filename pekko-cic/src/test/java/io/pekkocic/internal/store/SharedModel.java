package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What a shared store's line should hold. */
record SharedModel(Map<String, StoredEntry> entries) {
  static final SharedModel EMPTY = new SharedModel(Map.of());

  /** Those that {@link Model#randomChanges} uses. */
  private static final List<String> IDS =
      IntStream.range(0, 24).mapToObj(i -> (i < 12 ? "Aa" : "BB") + i % 12).toList();

  static OneNodeStore store(TestGroup group, StoreExecutors workers, StoreTuning tuning) {
    return new OneNodeStore(place(group, workers, tuning));
  }

  static GroupStore place(TestGroup group, StoreExecutors workers, StoreTuning tuning) {
    var settings =
        new StoreSettings("unused", group.keepLines(), Duration.ZERO, OptionalLong.empty(), false);
    return GroupStore.of(group.snapshots(), "under test", group.name(), settings, workers, tuning);
  }

  static OneNodeStore store(TestGroup group) {
    return store(group, TestGroup.SAME_THREAD, TestGroup.TINY);
  }

  static OneNodeStore opened(TestGroup group) throws IOException {
    OneNodeStore store = store(group);
    store.open(0);
    return store;
  }

  static StoredEntry entry(String id, int stateBytes) {
    return new StoredEntry(id, Model.member(id, new byte[stateBytes]), List.of());
  }

  static SharedModel foundIn(OneNodeStore store) throws IOException {
    List<StoredEntry> found = new ArrayList<>();
    for (String id : IDS) {
      found.add(store.find(id));
    }
    return EMPTY.after(found);
  }

  static SharedModel of(Model line) {
    return EMPTY.after(IDS.stream().map(id -> entryIn(line, id)).toList());
  }

  static List<StoredEntry> randomChanges(Random random) {
    LineChanges changes = Model.EMPTY.randomChanges(random);
    List<StoredEntry> changed = new ArrayList<>();
    changes.removed().forEach(id -> changed.add(StoredEntry.empty(id)));
    changed.addAll(new TreeMap<>(of(Model.EMPTY.after(changes)).entries).values());
    return changed;
  }

  SharedModel after(List<StoredEntry> changed) {
    Map<String, StoredEntry> next = new HashMap<>(entries);
    changed.forEach(entry -> next.put(entry.id(), entry));
    next.values().removeIf(entry -> entry.member() == null && entry.inTransit().isEmpty());
    return new SharedModel(next);
  }

  /** A form that can be compared. */
  Map<String, String> contents() {
    Model line = new Model(new HashMap<>(), new HashMap<>());
    for (StoredEntry entry : entries.values()) {
      if (entry.member() != null) {
        line.members().put(entry.id(), entry.member());
      }
      line.inTransit().put(entry.id(), List.of(new MessageBatch(0, 0, entry::inTransit)));
    }
    return line.contents();
  }

  /** Holds while the store has not been written to since it was opened. */
  void assertMailIsFound(OneNodeStore store) throws IOException {
    Map<String, Long> expected = new HashMap<>();
    entries.forEach((id, entry) -> expected.put(id, (long) entry.inTransit().size()));
    expected.values().removeIf(count -> count == 0);
    Map<String, Long> found = new HashMap<>(store.searchBase().messages());
    found.values().removeIf(count -> count == 0);
    assertThat(found).isEqualTo(expected);
  }

  private static StoredEntry entryIn(Model line, String id) {
    List<StoredMessage> inTransit =
        line.inTransit().getOrDefault(id, List.of()).stream()
            .flatMap(batch -> batch.messages().get().stream().skip(batch.delivered()))
            .toList();
    return new StoredEntry(id, line.members().get(id), inTransit);
  }
}
