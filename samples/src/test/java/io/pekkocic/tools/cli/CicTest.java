package io.pekkocic.tools.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.CheckpointException;
import io.pekkocic.tools.report.Table;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

class CicTest {
  @Command(name = "probe")
  static final class Probe implements Callable<Integer> {
    @Mixin private final Output output = new Output();
    private final Consumer<Output> body;

    Probe(Consumer<Output> body) {
      this.body = body;
    }

    @Override
    public Integer call() {
      body.accept(output);
      return ExitStatus.SUCCESS;
    }
  }

  private static CicRun probe(Consumer<Output> body, String... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    var command = new CommandLine(new Probe(body));
    int status = Cic.run(command, new PrintWriter(out), new PrintWriter(err), args);
    return new CicRun(status, out.toString(), err.toString());
  }

  private static CicRun throwing(RuntimeException problem) {
    return probe(
        output -> {
          throw problem;
        });
  }

  @Test
  void standardOutputHoldsEitherJsonOrText() {
    Consumer<Output> both =
        output -> {
          output.say("Done.");
          output.table(new Table("n").row(1));
          output.json(Map.of("n", 1));
        };
    assertThat(probe(both)).isEqualTo(new CicRun(0, "Done.\nn\n─\n1\n", ""));
    assertThat(probe(both, "--json")).isEqualTo(new CicRun(0, "{\"n\":1}\n", "Done.\n"));
  }

  @Test
  void aRefusalIsOneLine() {
    assertThat(throwing(new RefusalException("No."))).isEqualTo(new CicRun(2, "", "cic: No.\n"));
    assertThat(throwing(new CompletionException(new CheckpointException("Locked."))))
        .isEqualTo(new CicRun(2, "", "cic: Locked.\n"));
    assertThat(throwing(new UncheckedIOException(new NoSuchFileException("a.cic"))))
        .isEqualTo(new CicRun(2, "", "cic: a.cic: no such file or directory\n"));
  }

  @Test
  void aBugIsNeitherAFindingNorARefusal() {
    CicRun run = throwing(new IllegalStateException("oops"));
    assertThat(run.status()).isEqualTo(70);
    assertThat(run.err()).contains("IllegalStateException: oops", "\tat ");
  }

  @Test
  void aMissingOrUnknownCommandIsRefused() {
    assertThat(CicRun.of().status()).isEqualTo(2);
    assertThat(CicRun.of().err()).contains("Usage: cic");
    assertThat(CicRun.of("hlep").status()).isEqualTo(2);
    assertThat(CicRun.of("hlep").err()).contains("'hlep'");
    assertThat(CicRun.of("--help").status()).isZero();
  }
}
