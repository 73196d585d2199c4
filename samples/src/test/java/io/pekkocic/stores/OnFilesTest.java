package io.pekkocic.stores;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;

final class OnFilesTest extends RealStore {
  @Override
  Config emptyStore() {
    return ConfigFactory.parseMap(
        Map.of("pekko.cic.file-store.dir", scratch.resolve("store").toString()));
  }
}
