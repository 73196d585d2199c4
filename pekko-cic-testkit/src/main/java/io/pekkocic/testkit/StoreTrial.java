package io.pekkocic.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.LineChanges;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.plugin.CheckedPlugin;
import io.pekkocic.internal.store.plugin.PluginSnapshots;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;

/** One test of {@link StoreConformance}: a group of its own, and actor systems that use it. */
final class StoreTrial implements AutoCloseable {
  private static final int KEPT_LINES = 2;
  private static final int TAKEOVERS = 10;

  private final Config config;
  private final StoreSettings settings;
  private final String group = "conformance " + UUID.randomUUID();
  private final Streams streams = Streams.of(group);
  private final Random random = new Random(1);
  private final Map<String, Integer> acknowledged = new HashMap<>();
  private final List<ActorTestKit> systems = new ArrayList<>();
  private final List<LineStore> stores = new ArrayList<>();

  StoreTrial(Config config) {
    this.config = config;
    this.settings =
        new StoreSettings(
            config.getString("pekko.cic.store.plugin"),
            KEPT_LINES,
            config.getDuration("pekko.cic.store.timeout"),
            OptionalLong.empty(),
            false);
  }

  void lineComesBack() throws IOException {
    LineStore store = load(newSystem());
    for (int members = 1; members <= 1_000; members *= 10) {
      commit(store, members, 100);
    }
    stopAll();
    load(newSystem());
  }

  void largeStateComesBack() throws IOException {
    LineStore store = load(newSystem());
    commit(store, 2, 6 << 20);
    // On both sides of what fits in a BLOB, and in a line's record.
    for (int size = 55_000; size < 70_000; size += 2_000) {
      commit(store, 1, size);
    }
    stopAll();
    load(newSystem());
  }

  void oldLinesAreDeleted() throws IOException {
    ActorTestKit system = newSystem();
    LineStore store = load(system);
    int size = 100_000;
    commit(store, 2, size);
    for (int line = 0; line < 20; line++) {
      commit(store, 1, size);
    }
    store.close();

    Snapshots snapshots = snapshots(system);
    snapshots.requireUsable();
    assertThat(snapshots.newestFirst(streams.lines()).size())
        .as("records left after 21 commits; the plugin must delete up to a sequence number")
        .isEqualTo(KEPT_LINES);
    assertThat(
            snapshots.newestFirst(streams.pieces(Section.MAIN)).stream()
                .mapToInt(piece -> piece.bytes().length)
                .sum())
        .as("bytes left after 21 commits; the plugin must delete a single sequence number")
        .isLessThan(8 * size);
    load(system);
  }

  /** Either the store keeps the second process out, or each one fences the one before off. */
  void secondProcessMissesNothing() throws IOException {
    List<ActorTestKit> both = List.of(newSystem(), newSystem());
    LineStore first = load(both.get(0));
    for (int takeover = 1; takeover <= TAKEOVERS; takeover++) {
      commit(first, takeover, 100);
      LineStore second;
      try {
        second = load(both.get(takeover % 2));
      } catch (CheckpointException refusal) {
        assertThat(refusal).as("why a second process is refused").hasMessageContaining("in use");
        commit(first, 1, 100);
        return;
      }
      LineStore earlier = first;
      assertThatThrownBy(
              () -> earlier.commit(changes(1, 100)),
              "The first process missed the second one's claim: loads must see every save at once")
          .isInstanceOf(CheckpointException.class);
      first = second;
    }
  }

  @Override
  public void close() throws IOException {
    try {
      stores.forEach(LineStore::close);
      if (!stores.isEmpty()) {
        Snapshots snapshots = snapshots(systems.get(0));
        for (String stream : streams.all(Section.MAIN)) {
          snapshots.deleteUpTo(stream, Keys.NEWEST);
        }
      }
    } finally {
      stopAll();
    }
  }

  private ActorTestKit newSystem() {
    ActorTestKit system = ActorTestKit.create("conformance", config);
    systems.add(system);
    return system;
  }

  private void stopAll() {
    stores.forEach(LineStore::close);
    stores.clear();
    systems.forEach(ActorTestKit::shutdownTestKit);
    systems.clear();
  }

  private Snapshots snapshots(ActorTestKit system) {
    return CheckedPlugin.around(
        new PluginSnapshots(system.system().classicSystem(), settings.plugin(), settings.timeout()),
        streams.probes());
  }

  /** Opens the group, and expects all that has been acknowledged. */
  private LineStore load(ActorTestKit system) throws IOException {
    LineStore store = LineStores.open(system.system(), group, settings);
    stores.add(store);
    Map<String, Integer> found = new HashMap<>();
    for (StoredMember member : store.load().map(StoredLine::members).orElse(Map.of()).values()) {
      found.put(member.id(), digest(member));
    }
    assertThat(found.equals(acknowledged))
        .withFailMessage(
            "The line that was loaded is not the last one stored: the plugin lost a save, or its loads are stale")
        .isTrue();
    return store;
  }

  private void commit(LineStore store, int members, int size) throws IOException {
    LineChanges changes = changes(members, size);
    store.commit(changes);
    changes.members().forEach(member -> acknowledged.put(member.id(), digest(member)));
  }

  private LineChanges changes(int members, int size) {
    List<StoredMember> changed = new ArrayList<>();
    for (int i = 0; i < members; i++) {
      byte[] state = new byte[size];
      random.nextBytes(state);
      StoredValue value = new StoredValue(1, "", state, List.of());
      changed.add(new StoredMember("member-" + i, null, false, value, List.of(), Map.of()));
    }
    return new LineChanges(changed, Map.of(), Set.of());
  }

  private static int digest(StoredMember member) {
    return Arrays.hashCode(Objects.requireNonNull(member.state()).bytes());
  }
}
