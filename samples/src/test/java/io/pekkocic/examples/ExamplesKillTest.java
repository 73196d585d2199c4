package io.pekkocic.examples;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.tools.cli.Cic;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Kills each example with SIGKILL at random moments, and holds it to the report of a run without
 * kills. {@code -Plong} kills each 50 times, and {@code -Dseed=N} chooses other moments.
 */
@Timeout(value = 30, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ExamplesKillTest {
  private static final int KILLS = Boolean.getBoolean("pekkocic.long") ? 50 : 2;
  private static final int MOST_KILLS_OF_ONE_STORE = 5;
  private static final int LATEST_KILL_MILLIS = 1_000;

  /** Each example prints ten a second, and needs about three seconds. */
  private static final int MOST_REPORTS = 900;

  private final long seed = Long.getLong("seed", 1);
  private final Random random = new Random(seed);
  private int kills;
  private int resumed;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      philosophers | Report[done=true, meals=200, forkUses=400, surprises=0]
      devices      | Report[done=true, gone=150, sum=1500, surprises=0]
      workers      | Report[done=true, results=150, sum=1136275]
      carwash      | Report[done=true, receipts=160, sum=12880]
      """)
  void endsAsIfItHadNotBeenKilled(String example, String report, @TempDir Path dir)
      throws IOException {
    System.out.println("Killing " + example + " " + KILLS + " times, with -Dseed=" + seed);
    for (int life = 0; kills < KILLS; life++) {
      Path store = dir.resolve("store-" + life);
      int lastKill = Math.min(KILLS, kills + MOST_KILLS_OF_ONE_STORE);
      Optional<String> end = Optional.empty();
      while (end.isEmpty()) {
        end = run(example, store, kills < lastKill);
      }
      assertThat(end).as("%s after kill %d, with -Dseed=%d", example, kills, seed).hasValue(report);
    }
    System.out.println(resumed + " runs resumed from a line");
    assertThat(resumed).isPositive();
  }

  /**
   * Returns the last report, or nothing if the kill came first. One kill in four counts from the
   * JVM's launch, to hit its start-up. The others count from its first stored line.
   */
  private Optional<String> run(String example, Path store, boolean kill) throws IOException {
    long lineBefore = newestLine(store);
    resumed += lineBefore > 0 ? 1 : 0;
    Executor moment =
        CompletableFuture.delayedExecutor(
            random.nextInt(LATEST_KILL_MILLIS), TimeUnit.MILLISECONDS);
    CompletableFuture<Void> countdown = new CompletableFuture<>();
    AtomicBoolean killed = new AtomicBoolean();
    try (ExampleJvm jvm = new ExampleJvm(example, store)) {
      var unused =
          countdown.thenRunAsync(
              () -> {
                killed.set(true);
                jvm.kill();
              },
              moment);
      if (kill && kills % 4 == 3) {
        countdown.complete(null);
      }
      String line = jvm.nextLine();
      for (int reports = 0; !line.contains("done=true"); reports++) {
        assertThat(reports).as("reports, the last being %s", line).isLessThan(MOST_REPORTS);
        if (kill && !countdown.isDone() && newestLine(store) > lineBefore) {
          countdown.complete(null);
        }
        line = jvm.nextLine();
      }
      if (lineBefore > 0) {
        assertThat(jvm.nextLine()).isEqualTo("This run resumed from line " + lineBefore);
      }
      return Optional.of(line);
    } catch (IOException ended) {
      if (!killed.get()) {
        throw ended;
      }
      kills++;
      return Optional.empty();
    }
  }

  /** Returns 0 if the store holds none. */
  private static long newestLine(Path store) {
    StringWriter out = new StringWriter();
    Cic.run(
        new PrintWriter(out),
        new PrintWriter(Writer.nullWriter()),
        "inspect",
        "--json",
        "--dir=" + store);
    return out.toString().isEmpty()
        ? 0
        : Json.read(out.toString(), JsonNode.class).path("line").asLong();
  }
}
