package io.pekkocic.tools.cli;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.store.LineChanges;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;

/** Directories for the operator's commands to work on. */
final class StoreFixtures {
  /** A bank of 8 accounts, 100,000 hops and seed 42, which release 0.1.0 stored in mid-run. */
  static final Path BANK = Path.of("src/test/resources/bank/format-1");

  /** Is given a group's open store. */
  interface Use {
    void of(LineStore store) throws Exception;
  }

  private StoreFixtures() {}

  static void open(Path directory, String group, Use use) throws Exception {
    String plugin = "pekko.cic.file-store";
    ActorTestKit kit =
        ActorTestKit.create(ConfigFactory.parseMap(Map.of(plugin + ".dir", directory.toString())));
    var settings = new StoreSettings(plugin, 2, Duration.ofMinutes(2), OptionalLong.empty(), false);
    try (LineStore store = LineStores.open(kit.system(), group, settings)) {
      store.load();
      use.of(store);
    } finally {
      kit.shutdownTestKit();
    }
  }

  /** Gives members {@code from} to {@code to}, exclusive, a random state of that size. */
  static LineChanges states(int from, int to, int size, Random random) {
    List<StoredMember> members = new ArrayList<>();
    for (int i = from; i < to; i++) {
      byte[] bytes = new byte[size];
      random.nextBytes(bytes);
      StoredValue state = new StoredValue(999, "Opaque", bytes, List.of());
      members.add(new StoredMember("member-" + i, null, false, state, List.of(), Map.of()));
    }
    return new LineChanges(members, Map.of(), Set.of());
  }

  /** Each file's name, and a hash of its bytes. */
  static Map<String, Integer> contents(Path directory) throws IOException {
    Map<String, Integer> contents = new TreeMap<>();
    try (Stream<Path> files = Files.list(directory)) {
      for (Path file : files.toList()) {
        contents.put(file.getFileName().toString(), Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return contents;
  }
}
