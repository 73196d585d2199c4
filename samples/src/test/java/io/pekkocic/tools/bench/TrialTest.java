package io.pekkocic.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Workload;
import java.util.List;
import org.apache.pekko.dispatch.ThreadPoolConfig;
import org.junit.jupiter.api.Test;

class TrialTest {
  private static final String POOL = "pekko.actor.default-dispatcher.fork-join-executor";
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  private static int threads(String... settings) {
    Method method = new Method(1, 0, 1, 1, false, false, List.of(settings), List.of(), null);
    Load load = new Load(Workload.BANK, 2, 0);
    Config pool =
        new Trial(load, Variant.PLAIN, method, new Storage("unused", null), false, null)
            .config()
            .getConfig(POOL);
    return ThreadPoolConfig.scaledPoolSize(
        pool.getInt("parallelism-min"),
        pool.getDouble("parallelism-factor"),
        pool.getInt("parallelism-max"));
  }

  @Test
  void thereIsOneThreadForEachCoreUnlessASettingSaysOtherwise() {
    assertThat(threads()).isEqualTo(CORES);
    assertThat(threads(POOL + ".parallelism-min=" + 4 * CORES)).isEqualTo(4 * CORES);
    assertThat(threads(POOL + ".parallelism-max=1")).isOne();
  }
}
