package io.pekkocic.stores;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import io.pekkocic.tools.postgres.LocalPostgres;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class OnPostgresTest extends RealStore {
  private static LocalPostgres postgres;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    postgres = LocalPostgres.start(directory);
  }

  @AfterAll
  static void stop() throws IOException {
    postgres.close();
  }

  @Override
  Config emptyStore() throws SQLException {
    Jdbc.execute(postgres.url(), "DELETE FROM snapshot");
    return Jdbc.store("Postgres", postgres.url());
  }

  /** Two JVMs take the group from each other in turn, each while the other is committing. */
  @Test
  void overlappingProcessesLoseNoAcknowledgedReply() throws Exception {
    Config store = emptyStore();
    int takeovers = LONG ? 100 : 3;
    List<Map<Integer, Long>> found = new ArrayList<>();
    List<LedgerJvm> jvms;
    try (LedgerJvm even = new LedgerJvm(store, scratch);
        LedgerJvm odd = new LedgerJvm(store, scratch)) {
      jvms = List.of(even, odd);
      found.add(even.start(0));
      for (int life = 1; life <= takeovers; life++) {
        LedgerJvm first = jvms.get((life - 1) % 2);
        first.awaitAcknowledgement(life - 1);
        awaitRandomMoment();
        found.add(jvms.get(life % 2).start(life));
        assertThat(first.awaitStop(life - 1)).contains("Another process has opened");
      }
    }

    long replies = 0;
    for (int life = 0; life < takeovers; life++) {
      long count = jvms.get(life % 2).acknowledged().get(life);
      for (Map<Integer, Long> later : found.subList(life + 1, found.size())) {
        assertNoneLost(Map.of(life, count), later);
      }
      replies += count;
    }
    System.out.printf("%d takeovers, %d replies, -Dseed=%d%n", takeovers, replies, SEED);
  }
}
