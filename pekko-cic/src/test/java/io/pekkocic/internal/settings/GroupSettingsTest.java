package io.pekkocic.internal.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.records.LineChoice;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupSettingsTest {
  private static final ClassLoader LOADER = GroupSettingsTest.class.getClassLoader();

  @Test
  void readsEachKeyIntoItsPlace() {
    GroupSettings settings =
        settings(
            """
            protocol = fi
            checkpoint { interval = 1s, messages = 2, forced-restarts-timer = off }
            commit { interval = 3s, max-lag = 4s }
            recovery { max-attempts = 6, claim-timeout = 7s, line = 8 }
            limits { state-size = 9KiB, message-size = 10B, retained-messages = 11 }
            store { plugin = pekko.persistence.snapshot-store.local, keep-lines = 12, timeout = 13s }
            """,
            "bank");
    assertThat(settings.name()).isEqualTo("bank");
    assertThat(settings.protocol().name()).isEqualTo("fi");
    assertThat(settings.pace()).isEqualTo(new Pace(Duration.ofSeconds(1), 2, false));
    assertThat(settings.commitInterval()).hasSeconds(3);
    assertThat(settings.maxLag()).hasSeconds(4);
    assertThat(settings.maxAttempts()).isEqualTo(6);
    assertThat(settings.claimTimeout()).hasSeconds(7);
    assertThat(settings.store().startLine()).hasValue(LineChoice.of(8));
    assertThat(settings.maxStateBytes()).isEqualTo(9 * 1024);
    assertThat(settings.maxMessageBytes()).isEqualTo(10);
    assertThat(settings.maxRetainedMessages()).isEqualTo(11);
    assertThat(settings.store().plugin()).isEqualTo("pekko.persistence.snapshot-store.local");
    assertThat(settings.store().keepLines()).isEqualTo(12);
    assertThat(settings.store().timeout()).hasSeconds(13);
  }

  @Test
  void needsNoConfig() {
    GroupSettings settings = settings("", "bank");
    assertThat(settings.protocol().name()).isEqualTo("lazy-pi");
    assertThat(settings.pace().messages()).isEqualTo(Pace.AUTO);
    assertThat(settings.store().startLine()).isEmpty();
  }

  @Test
  void offMeansNever() {
    GroupSettings settings =
        settings("checkpoint { interval = off, messages = off }, commit.max-lag = off", "bank");
    assertThat(settings.pace()).isEqualTo(new Pace(null, Pace.NEVER, true));
    assertThat(settings.maxLag()).isNull();
  }

  @ParameterizedTest
  @ValueSource(strings = {"orders", "eu.orders", "注文 \"1\"/${x}", "protocol", ""})
  void aGroupOfAnyNameOverridesOnlyItsOwnKeys(String name) {
    String config =
        "checkpoint.messages = 5, groups.%s.checkpoint.interval = 9s"
            .formatted(ConfigUtil.quoteString(name));
    assertThat(settings(config, name).pace()).isEqualTo(new Pace(Duration.ofSeconds(9), 5, true));
    assertThat(settings(config, "eu").pace())
        .isEqualTo(settings("checkpoint.messages=5", "eu").pace());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          protocl = fi                      | Did you mean pekko.cic.protocol?
          checkpiont.interval = 1s          | Did you mean pekko.cic.checkpoint.interval?
          keep-lines = 3                    | Did you mean pekko.cic.store.keep-lines?
          commit.maxLag = 1s                | Did you mean pekko.cic.commit.max-lag?
          groups.b.store.timout = 1s        | Did you mean pekko.cic.groups.b.store.timeout?
          groups.eu.orders.protocol = fi    | needs quotes
          groups.b.mailbox.mailbox-type = x | Unknown key
          file-store.circuit-breaker.max-failure = 1 | circuit-breaker.max-failures?
          store = jdbc                      | must be a block
          groups = orders                   | must be a block
          groups.b = fi                     | must be a block
          protocol = lazy_pi                | Did you mean lazy-pi?
          groups.b.protocol = fdsa          | Did you mean fdas?
          protocol = java.lang.String       | implements
          protocol = null                   | name of a protocol
          checkpoint.interval = 0s          | above zero
          checkpoint.interval = of          | Did you mean off?
          checkpoint.messages = atuo        | Did you mean auto?
          checkpoint.messages = -1          | 1 or more
          checkpoint.messages = 2.5         | whole number
          checkpoint.forced-restarts-timer = 1 | on or off
          commit.interval = off             | a duration
          commit.max-lag = 999d             | 200 days
          recovery.max-attempts = 3000000000 | 2147483647 or less
          recovery.line = 2.5               | or newest
          limits.state-size = 2GiB          | to 1GiB
          limits.message-size = -1          | from 1 byte
          groups.b.store.keep-lines = 1     | 2 or more
          store.timeout = [1]               | a duration
          store.plugin = "pekko.cic.filestore" | Did you mean pekko.cic.file-store?
          store.plugin = ""                 | no block at that path
          """)
  void aMistakeIsRefusedWithItsKeyOriginAndRemedy(String line, String remedy) {
    String key = "pekko.cic." + line.substring(0, line.indexOf(" ="));
    assertThatThrownBy(() -> settings(line, "a"))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll(key + " (", "app.conf: 1", remedy);
  }

  @Test
  void allUnknownKeysAreReportedAtOnce() {
    assertThatThrownBy(() -> settings("protocl = fi, store.timout = 1s", "a"))
        .hasMessageContainingAll("pekko.cic.protocl", "pekko.cic.store.timout");
  }

  @Test
  void theFileStoreTakesTheKeysOfAnyPlugin() {
    assertThat(settings("file-store.circuit-breaker.max-failures = 9", "a").store().plugin())
        .isEqualTo("pekko.cic.file-store");
  }

  @Test
  void anotherModulesReferenceConfAddsKeys(@TempDir Path module) throws IOException {
    Files.writeString(module.resolve("reference.conf"), "pekko.cic.extra.depth = 1");
    Config config = config("extra.depth = 2");
    try (var loader = new URLClassLoader(new URL[] {module.toUri().toURL()}, LOADER)) {
      assertThat(GroupSettings.of(config, "a", loader).name()).isEqualTo("a");
    }
    assertThatThrownBy(() -> GroupSettings.of(config, "a", LOADER))
        .hasMessageContaining("Unknown key pekko.cic.extra.depth");
  }

  @Test
  void missingDefaultsAreExplained() {
    assertThatThrownBy(() -> GroupSettings.of(ConfigFactory.empty(), "a", LOADER))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContaining("reference.conf");
  }

  private static GroupSettings settings(String ours, String group) {
    return GroupSettings.of(config(ours), group, LOADER);
  }

  private static Config config(String ours) {
    return ConfigFactory.parseString(
            "pekko.cic { " + ours + " }",
            ConfigParseOptions.defaults().setOriginDescription("app.conf"))
        .withFallback(ConfigFactory.defaultReference(LOADER));
  }
}
