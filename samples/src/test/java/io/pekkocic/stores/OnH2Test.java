package io.pekkocic.stores;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.Config;
import io.pekkocic.testkit.StoreConformance;
import java.io.IOException;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

final class OnH2Test extends RealStore {
  @Override
  Config emptyStore() throws IOException, SQLException {
    return store(";WRITE_DELAY=0");
  }

  @Test
  void delayedWritesAreRefusedAtStart() throws IOException, SQLException {
    var first = StoreConformance.tests(store("")).findFirst().orElseThrow();

    assertThatThrownBy(first.getExecutable()::execute)
        .hasMessageContaining("Append ;WRITE_DELAY=0 to jdbc-snapshot-store.slick.db.url");
  }

  private Config store(String options) throws IOException, SQLException {
    String url = "jdbc:h2:" + scratch.resolve("lines") + ";DATABASE_TO_UPPER=false" + options;
    Jdbc.createTables(url, "h2");
    return Jdbc.store("H2", url);
  }
}
