package io.pekkocic.tools.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

class ProtocolBenchmarkTest {
  @Test
  void jmhRunsBothBenchmarksForEveryProtocol() throws RunnerException {
    var once =
        new OptionsBuilder()
            .param("processes", "4")
            .forks(0)
            .warmupIterations(0)
            .measurementIterations(1)
            .measurementTime(TimeValue.milliseconds(1))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();

    assertThat(new Runner(once).run())
        .hasSize(2 * Protocols.all().size())
        .map(result -> result.getParams().getParam("protocol"))
        .containsAll(Protocols.all().stream().map(ProtocolType::name).toList());
  }
}
