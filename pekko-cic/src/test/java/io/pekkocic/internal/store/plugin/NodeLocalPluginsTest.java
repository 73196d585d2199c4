package io.pekkocic.internal.store.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.store.LineStores;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NodeLocalPluginsTest {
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

  private static Config config(String text) {
    return ConfigFactory.parseString(text).withFallback(ConfigFactory.defaultReference()).resolve();
  }
}
