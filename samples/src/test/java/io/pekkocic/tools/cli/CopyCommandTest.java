package io.pekkocic.tools.cli;

import static io.pekkocic.tools.cli.StoreFixtures.BANK;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CopyCommandTest {
  @TempDir private Path dir;

  @Test
  void aStateThatInspectPrintedIsEditedAndTheBankGoesOnFromIt() throws IOException {
    CicRun printed = CicRun.of("inspect", "--dir", BANK, "--member", "account-1", "--json");
    long balance = printed.json().findValue("balance").asLong();
    String edited = printed.out().replace(":" + balance + ",", ":" + (balance + 500) + ",");

    assertDone(copy("--set-state", "account-1=" + Files.writeString(dir.resolve("a=b"), edited)));
    CicRun bank =
        CicRun.of("bank", "--dir", to(), "--accounts=8", "--hops=100000", "--seed=42", "--json");

    assertThat(bank.json().get("balances"))
        .hasToString("[15211,2238,-10359,-1373,4735,11239,-584,-12607]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void aStateFileReadsTheSameHoweverItWasSaved(Charset charset) throws IOException {
    String json = "{\r\n\t\"reshaped\": true,\r\n\t\"value\": {\"é😀\": 1.50}\r\n}\r\n";
    for (String mark : List.of("", "\uFEFF")) {
      Path file = Files.writeString(dir.resolve("state.json"), mark + json, charset);
      Path to = dir.resolve("to" + mark.length());

      assertDone(CicRun.of("copy", "--from", BANK, "--to", to, "--set-state", "terms=" + file));

      assertThat(CicRun.of("inspect", "--dir", to, "--member", "terms").out())
          .contains("\"value\":{\"é😀\":1.5");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ` `                                      | is empty
          {"balance": 1, "received": 2             | not valid JSON at line 1
          {"balance": 1, "received": 2,}           | not valid JSON at line 1, column 30
          {"balance": 1, "received": 2} {}         | not valid JSON
          {"balance": 1, "balance": 2}             | Duplicate field 'balance'
          {"balanse": 1, "received": 2}            | a field 'balanse'
          {"balance": 1}                           | lacks the field 'received'
          {"balance": "1", "received": 2}          | has text at /balance
          {"balance": 1.5, "received": 2}          | a fraction at /balance
          {"balance": null, "received": 2}         | has null at /balance
          [1, 2]                                   | has an array
          null                                     | is null
          {"manifest": "x", "base64": "!"}         | not valid Base64
          {"balance": "é", "received": 2}          | not text in UTF-8
          """)
  void aStateFileThatIsNotValidIsRefused(String json, String reason) throws IOException {
    Path file = Files.writeString(dir.resolve("state.json"), json, ISO_8859_1);

    assertRefused(reason, copy("--set-state", "account-1=" + file));
  }

  @Test
  void otherMistakesAreRefused() throws IOException {
    Map<String, Integer> before = StoreFixtures.contents(BANK);
    Path state = Files.writeString(dir.resolve("s"), "{\"balance\": 1, \"received\": 2}");

    assertRefused("has no line 99", copy("--line", 99));
    assertRefused("has no savepoint 'noon'", copy("--line", "noon"));
    assertRefused("neither a line's number", copy("--line", 0));
    assertRefused("no member 'x'", copy("--forget", "x"));
    assertRefused("no member 'x'", copy("--drop-messages", "x"));
    assertRefused("no member 'x'", copy("--set-state", "x=" + state));
    assertRefused("no such file", copy("--set-state", "terms=" + dir.resolve("absent")));
    assertRefused("takes ID=FILE", copy("--set-state", "terms"));
    assertRefused("forgotten", copy("--set-state", "account-1=" + state, "--forget", "account-1"));
    assertRefused("Two members", copy("--rename", "account-1", "account-2"));
    assertRefused("holds no group", copy("--group", "x"));
    assertRefused("no such file", CicRun.of("copy", "--from", dir.resolve("x"), "--to", to()));
    assertRefused("starts with jdbc:", CicRun.of("copy", "--from", BANK, "--to", "postgres://h/d"));
    assertRefused("not a directory", CicRun.of("copy", "--from", BANK, "--to", state));
    assertRefused("already holds", CicRun.of("copy", "--from", BANK, "--to", BANK));
    assertThat(StoreFixtures.contents(BANK)).isEqualTo(before);
  }

  @Test
  void aWrongUrlOrPasswordIsRefusedAndNotShown() throws Exception {
    Path data = Files.createDirectory(dir.resolve("postgres"));
    try (LocalPostgres postgres = LocalPostgres.start(data);
        Connection admin = DriverManager.getConnection(postgres.url());
        Statement sql = admin.createStatement()) {
      sql.execute("ALTER ROLE postgres PASSWORD 'right-secret'");
      Files.writeString(data.resolve("pg_hba.conf"), "host all all 127.0.0.1/32 md5\n");
      sql.execute("SELECT pg_reload_conf()");
      sql.execute("SELECT pg_sleep(0.1)");
      String url = postgres.url() + "&password=right-secret";

      for (var wrong :
          Map.of(
                  url.replace("right", "wrong"), "password authentication failed",
                  postgres.url(), "password",
                  url.replace("/postgres?", "/absent?"), "\"absent\" does not exist",
                  url.replace("jdbc:postgresql", "jdbc:postgress"), "No suitable driver",
                  url.replace("/postgres?", "x/postgres?"), "Cannot connect")
              .entrySet()) {
        assertRefused(wrong.getValue(), CicRun.of("copy", "--from", BANK, "--to", wrong.getKey()));
        assertRefused(wrong.getValue(), CicRun.of("copy", "--from", wrong.getKey(), "--to", to()));
      }
      Object[] intoNewTable = {"copy", "--from", BANK, "--to", url, "--to-table", "fresh"};
      assertRefused("Two members", with(intoNewTable, "--rename", "account-1", "account-2"));
      assertRefused("does not exist", CicRun.of("inspect", "--jdbc", url, "--table", "fresh"));
      assertDone(CicRun.of(intoNewTable));
      assertRefused("already holds", CicRun.of(intoNewTable));
    }
  }

  @Test
  void reportsWhatItLeftOut() {
    JsonNode result =
        copy("--forget", "account-0", "--drop-messages", "account-5", "--json").json();

    assertThat(result)
        .hasToString(
            "{\"group\":\"default\",\"line\":3,\"members\":8,\"messages\":0,\"forgotten\":[\"account-0\"],\"droppedMessages\":8}");
  }

  @Test
  void copiesEveryGroupButEditsOnlyOne() throws Exception {
    Path from = dir.resolve("from");
    assertDone(CicRun.of("copy", "--from", BANK, "--to", from));
    StoreFixtures.open(
        from, "other", store -> store.commit(StoreFixtures.states(0, 1, 1, new Random(1))));
    Object[] copy = {"copy", "--from", from, "--to", to()};

    assertRefused("Choose one with --group", with(copy, "--forget", "terms"));
    assertThat(with(copy, "--json").jsonLines())
        .map(result -> result.get("group").asText())
        .containsExactly("default", "other");
  }

  @Test
  void copiesAndTakesSavepointsBesideAProcessThatKeepsReplacingItsLines() throws Exception {
    Path from = dir.resolve("from");
    Random random = new Random(1);
    AtomicBoolean stop = new AtomicBoolean();
    StoreFixtures.open(
        from,
        "default",
        store -> {
          store.commit(StoreFixtures.states(0, 10, 20_000, random));
          FutureTask<Boolean> writer =
              new FutureTask<>(
                  () -> {
                    while (!stop.get()) {
                      store.commit(StoreFixtures.states(0, 10, 20_000, random));
                    }
                    return true;
                  });
          new Thread(writer).start();
          try {
            for (int i = 0; i < 15; i++) {
              assertDone(CicRun.of("copy", "--from", from, "--to", dir.resolve("copy-" + i)));
              assertDone(CicRun.of("savepoint", "at-" + i, "--store", from));
            }
          } finally {
            stop.set(true);
            writer.get();
          }
        });
    assertDone(CicRun.of("savepoint", "at-3", "--store", from, "--delete"));

    CicRun inspected = CicRun.of("inspect", "--dir", from, "--json");
    assertDone(inspected);
    assertThat(inspected.json().get("savepoints").findValuesAsText("name"))
        .hasSize(14)
        .doesNotContain("at-3");
  }

  private Path to() {
    return dir.resolve("new/target");
  }

  private CicRun copy(Object... options) {
    return with(new Object[] {"copy", "--from", BANK, "--to", to()}, options);
  }

  private static CicRun with(Object[] command, Object... options) {
    return CicRun.of(Stream.concat(Arrays.stream(command), Arrays.stream(options)).toArray());
  }

  private static void assertDone(CicRun run) {
    assertThat(run.status()).as(run.toString()).isZero();
  }

  private void assertRefused(String reason, CicRun run) {
    assertThat(run.status()).as(run.toString()).isEqualTo(ExitStatus.REFUSAL);
    assertThat(run.err()).contains(reason).hasLineCount(1).doesNotContain("secret", "Exception");
    assertThat(run.out()).isEmpty();
    assertThat(to().getParent()).doesNotExist();
  }
}
