package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.compatibility.Release;
import io.pekkocic.internal.store.LineChanges;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InspectCommandTest {
  private static final String GROUP = "Bank/東京";

  @TempDir Path directory;
  @TempDir Path backup;
  private final List<ActorTestKit> systems = new ArrayList<>();

  @AfterEach
  void stop() {
    systems.forEach(ActorTestKit::shutdownTestKit);
  }

  @Test
  void showsLinesMembersAndStateAndChangesNothing() throws IOException {
    storeTwoLines(files(directory));
    List<Path> before = list(directory);

    CicRun text = inspect("--dir", directory, "--member", "alice");
    JsonNode json = inspect("--dir", directory, "--state", "--line", 1, "--json").json();

    assertThat(text.status()).isZero();
    assertThat(text.out())
        .contains(GROUP, "whole", "{\"cents\":2}", "{\"amount\":7}", "\"target\":\"bob\"")
        .doesNotContain("{\"amount\":6}");
    assertThat(json.at("/group").asText()).isEqualTo(GROUP);
    assertThat(json.at("/lines").findValuesAsText("inTransit")).containsExactly("1", "1");
    assertThat(json.at("/members/0/contents/state/value/cents").asInt()).isEqualTo(1);
    assertThat(json.at("/members/1/stateBytes").asInt()).isEqualTo(100_000);
    assertThat(json.at("/members/1/contents/state/base64").asText()).startsWith("AAAA");
    Release.assertKeepsJsonKeys("inspect", List.of(json));
    assertThat(list(directory)).isEqualTo(before);
  }

  @Test
  void showsWhatIsSetAsideApartFromWhatIsInTransit() throws IOException {
    StoredMessage poison =
        new StoredMessage("bob", false, cbor("amount", -1))
            .with(new Setback.SetAside(35, 0, "negative\namount", true));
    try (LineStore store = open(files(directory))) {
      store.load();
      store.commit(
          new LineChanges(
              List.of(),
              Map.of("alice", List.of(new MessageBatch(1, 0, () -> List.of(poison)))),
              Set.of()));
    }

    JsonNode alice = inspect("--dir", directory, "--state", "--json").json().at("/members/0");

    assertThat(inspect("--dir", directory).out())
        .contains("Messages set aside", "\"id\":\"z\"", "negative\\namount")
        .doesNotContain("{\"amount\":-1}");
    assertThat(alice.at("/inTransit").asInt()).isZero();
    assertThat(alice.at("/setAside/0/sender").asText()).isEqualTo("bob");
    assertThat(alice.at("/setAside/0/message/value/amount").asInt()).isEqualTo(-1);
  }

  @Test
  void reportsADamagedAndAMissingLine() throws IOException {
    storeTwoLines(files(directory));
    Path newest =
        list(directory).stream()
            .filter(file -> file.toString().matches(".*-lines\\..*2"))
            .findAny()
            .orElseThrow();

    Files.writeString(newest, "not a line");
    CicRun altered = inspect("--dir", directory, "--json");
    Files.delete(newest);
    CicRun missing = inspect("--dir", directory);

    assertThat(altered.status()).isEqualTo(ExitStatus.FINDING);
    assertThat(altered.json().at("/lines/0/damage").asText()).contains("checksum");
    assertThat(altered.json().at("/line").asInt()).isEqualTo(1);
    assertThat(missing.status()).isEqualTo(ExitStatus.FINDING);
    assertThat(missing.out()).contains(newest.getFileName() + " is missing");
  }

  @Test
  void refusesWhatItCannotShow() throws IOException {
    storeTwoLines(files(directory));

    assertRefused("either --dir or --jdbc", inspect());
    assertRefused("no such file", inspect("--dir", backup.resolve("absent")));
    assertRefused("holds no group", inspect("--dir", backup));
    assertRefused("holds no group \"x\"", inspect("--dir", directory, "--group", "x"));
    assertRefused("whole lines are [2, 1]", inspect("--dir", directory, "--line", 9));
    assertRefused("no member \"x\"", inspect("--dir", directory, "--member", "x"));
    assertRefused("already holds", inspect("--dir", directory, "--copy-to", directory));
    assertRefused("not a table's name", inspect("--jdbc", "jdbc:none", "--table", "a; b"));
    assertRefused("for that URL", inspect("--jdbc", "jdbc:none?password=secret"));
    assertThat(list(backup)).isEmpty();
  }

  @Test
  void findsWholeLinesBesideAProcessThatKeepsReplacingThem() throws Exception {
    AtomicBoolean stop = new AtomicBoolean();
    try (LineStore store = open(files(directory))) {
      store.load();
      store.commit(changes(0));
      FutureTask<Boolean> writer =
          new FutureTask<>(
              () -> {
                for (int cents = 1; !stop.get(); cents++) {
                  store.commit(changes(cents));
                }
                return true;
              });
      new Thread(writer).start();
      try {
        for (long line = 0, looks = 0; !writer.isDone() && (looks < 30 || line < 100); looks++) {
          CicRun result = inspect("--dir", directory, "--member", "alice", "--json");
          assertThat(result.status()).as(result.toString()).isZero();
          line = result.json().at("/line").asLong();
          assertThat(result.json().findValue("cents").asLong()).isEqualTo(line - 1);
        }
      } finally {
        stop.set(true);
        writer.get();
      }
    }
  }

  @Test
  void copiesALineFromPostgresToADirectoryThatASystemStartsFrom() throws Exception {
    try (LocalPostgres postgres = LocalPostgres.start(directory)) {
      storeTwoLines(LocalPostgres.config(postgres.url()));
      systems.remove(0).shutdownTestKit();
      postgres.stop();
      postgres.startAgain();

      CicRun result = inspect("--jdbc", postgres.url(), "--line", 1, "--copy-to", backup);

      assertThat(result.status()).as(result.err()).isZero();
      assertRefused("Cannot read the table", inspect("--jdbc", postgres.url(), "--table", "none"));
      try (var connection = DriverManager.getConnection(postgres.url());
          var query = connection.prepareStatement("SHOW fsync");
          var row = query.executeQuery()) {
        assertThat(row.next() ? row.getString(1) : "").isEqualTo("on");
      }
    }
    try (LineStore store = open(files(backup))) {
      StoredLine line = store.load().orElseThrow();
      assertThat(line.number()).isEqualTo(1);
      assertThat(line.members().get("alice").state().bytes()).isEqualTo(cbor("cents", 1).bytes());
      assertThat(line.inTransit().get("alice").get(0).delivered()).isEqualTo(1);
      assertThat(store.commit(changes(3)).line()).isEqualTo(2);
    }
    assertThat(inspect("--dir", backup).status()).isZero();
  }

  private void storeTwoLines(Config config) throws IOException {
    try (LineStore store = open(config)) {
      store.load();
      store.commit(changes(1));
      store.commit(changes(2));
    }
  }

  private static LineChanges changes(int cents) throws IOException {
    StoredValue opaque = new StoredValue(999, "Custom", new byte[100_000], List.of());
    List<StoredMessage> messages =
        List.of(
            new StoredMessage("bob", false, cbor("amount", 6)),
            new StoredMessage("bob", false, cbor("amount", 7)));
    return new LineChanges(
        List.of(
            new StoredMember("alice", null, false, cbor("cents", cents), List.of(), Map.of()),
            new StoredMember("bob", "alice", false, opaque, List.of(), Map.of())),
        Map.of("alice", List.of(new MessageBatch(cents, 1, () -> messages))),
        Set.of());
  }

  private static StoredValue cbor(String field, int value) throws IOException {
    byte[] bytes = new CBORMapper().writeValueAsBytes(Map.of(field, value));
    return new StoredValue(33, "Gone", bytes, List.of(new StoredRef(StoredRef.Kind.MEMBER, "bob")));
  }

  private static Config files(Path directory) {
    return ConfigFactory.parseMap(Map.of("pekko.cic.file-store.dir", directory.toString()));
  }

  private LineStore open(Config config) {
    ActorTestKit kit = ActorTestKit.create(config);
    systems.add(kit);
    String plugin = kit.system().settings().config().getString("pekko.cic.store.plugin");
    var settings =
        new StoreSettings(plugin, 2, Duration.ofSeconds(20), OptionalLong.empty(), false);
    return LineStores.open(kit.system(), GROUP, settings);
  }

  private static List<Path> list(Path directory) throws IOException {
    try (Stream<Path> files = Files.list(directory)) {
      return files.sorted().toList();
    }
  }

  private static void assertRefused(String reason, CicRun result) {
    assertThat(result.status()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(result.err()).contains(reason);
  }

  private static CicRun inspect(Object... options) {
    return CicRun.of(Stream.concat(Stream.of("inspect"), Arrays.stream(options)).toArray());
  }
}
