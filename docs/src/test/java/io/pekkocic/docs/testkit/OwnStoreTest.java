package io.pekkocic.docs.testkit;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.testkit.StoreConformance;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

final class OwnStoreTest {
  private static final String PLUGIN = "pekko.persistence.snapshot-store.local";

  private Config storeConfig;

  @BeforeEach
  void chooseStore(@TempDir Path directory) {
    storeConfig =
        ConfigFactory.parseMap(
            Map.of("pekko.cic.store.plugin", PLUGIN, PLUGIN + ".dir", directory.toString()));
  }

  @TestFactory
  Stream<DynamicTest> ourStoreCanKeepLines() {
    return StoreConformance.tests(storeConfig);
  }
}
