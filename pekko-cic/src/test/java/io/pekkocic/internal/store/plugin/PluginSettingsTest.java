package io.pekkocic.internal.store.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.store.LineStores;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PluginSettingsTest {
  private static final String JDBC = "jdbc-snapshot-store";

  @ParameterizedTest
  @CsvSource({
    "pekko.cic.file-store, only one process",
    "pekko.persistence.snapshot-store.local, one node's disk",
    "pekko.persistence.no-snapshot-store, stores nothing",
    "renamed, only one process",
    "kit, memory"
  })
  void knowsLocalPluginsByTheirClass(String plugin, String reason) {
    Config config =
        config(
            """
        renamed = ${pekko.cic.file-store}
        kit.class = org.apache.pekko.persistence.testkit.PersistenceTestKitSnapshotPlugin
        """);
    assertThat(LineStores.whyNodeLocal(config, plugin)).get().asString().contains(reason);
  }

  @ParameterizedTest
  @ValueSource(strings = {JDBC, "test-store", "absent", "not a path: ]", ""})
  void givesOthersTheBenefitOfTheDoubt(String plugin) {
    Config config = config("test-store.class = io.pekkocic.testkit.TestStorePlugin");
    assertThat(LineStores.whyNodeLocal(config, plugin)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "jdbc:h2:mem:test, true",
    "jdbc:h2:./data, true",
    "jdbc:h2:./data;auto_server=true, false",
    "jdbc:h2:tcp://localhost/data, false",
    "jdbc:postgresql://localhost/data, false"
  })
  void judgesJdbcByItsUrl(String url, boolean local) {
    Config own = config(JDBC + ".slick.db.url = \"" + url + "\"");
    Config shared =
        config(
            JDBC
                + ".use-shared-db = main\npekko-persistence-jdbc.shared-databases.main.db.url = \""
                + url
                + "\"");
    assertThat(LineStores.whyNodeLocal(own, JDBC).isPresent()).isEqualTo(local);
    assertThat(LineStores.whyNodeLocal(shared, JDBC).isPresent()).isEqualTo(local);
  }

  @ParameterizedTest
  @CsvSource({
    "jdbc:h2:./data, Append ;WRITE_DELAY=0 to jdbc-snapshot-store.slick.db.url",
    "jdbc:h2:tcp://localhost/data;WRITE_DELAY=500, WRITE_DELAY=0",
    "jdbc:h2:./data;write_delay=0,",
    "jdbc:h2:mem:test,",
    "jdbc:h2:tcp://localhost/mem:test,",
    "jdbc:postgresql://localhost/data?options=-c%20synchronous_commit%3Doff, Remove synchronous_commit",
    "jdbc:postgresql://localhost/data,"
  })
  void knowsDatabasesThatWriteLate(String url, String remedy) {
    Config config = config(JDBC + ".slick.db.url = \"" + url + "\"");
    assertRemedy(new PluginSettings(config, JDBC), remedy);
  }

  @ParameterizedTest
  @CsvSource({
    "ONE, ONE, datastax-java-driver.profiles.r.basic.request.consistency to QUORUM",
    "QUORUM, ONE, datastax-java-driver.profiles.w.basic.request.consistency to QUORUM",
    "LOCAL_QUORUM, LOCAL_QUORUM,",
    "ONE, ALL,"
  })
  void knowsWhenCassandraReadsAreStale(String reads, String writes, String remedy) {
    Config config =
        config(
            """
            cassandra.snapshot {
              class = org.apache.pekko.persistence.cassandra.snapshot.CassandraSnapshotStore
              read-profile = r, write-profile = w
            }
            datastax-java-driver.profiles.r.basic.request.consistency = %s
            datastax-java-driver.profiles.w.basic.request.consistency = %s
            """
                .formatted(reads, writes));
    assertRemedy(new PluginSettings(config, "cassandra.snapshot"), remedy);
  }

  private static void assertRemedy(PluginSettings settings, String remedy) {
    if (remedy == null) {
      assertThat(settings.whyUnsafe()).isEmpty();
    } else {
      assertThat(settings.whyUnsafe()).get().asString().contains(remedy);
    }
  }

  private static Config config(String text) {
    return ConfigFactory.parseString(text).withFallback(ConfigFactory.defaultReference()).resolve();
  }
}
