package io.pekkocic.stores;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigRenderOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.awaitility.core.ConditionTimeoutException;

/** A real JVM that runs {@link LedgerProcess}, and what it has reported. */
final class LedgerJvm implements AutoCloseable {
  private final Process process;
  private final CompletableFuture<Void> allRead;
  private final Map<Integer, Long> acknowledged = new ConcurrentHashMap<>();
  private final Map<Integer, Map<Integer, Long>> restored = new ConcurrentHashMap<>();
  private final Map<Integer, String> stopped = new ConcurrentHashMap<>();
  private final Queue<String> log = new ConcurrentLinkedQueue<>();
  private Map<Integer, Long> restoring = new HashMap<>();

  LedgerJvm(Config store, Path scratch) throws IOException {
    Path config = Files.createTempFile(scratch, "store", ".conf");
    Files.writeString(config, store.root().render(ConfigRenderOptions.concise()));
    process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                LedgerProcess.class.getName(),
                config.toString())
            .redirectErrorStream(true)
            .start();
    allRead =
        CompletableFuture.runAsync(
            () -> process.inputReader(UTF_8).lines().forEach(this::read),
            task -> new Thread(task, "ledger-output").start());
  }

  /** Starts a life, and returns the earlier lives' counts as it found them. */
  Map<Integer, Long> start(int life) throws IOException {
    process.getOutputStream().write((life + "\n").getBytes(UTF_8));
    process.getOutputStream().flush();
    waitFor(() -> restored.containsKey(life) || stopped.containsKey(life));
    assertThat(restored).as("life %d: %s", life, stopped.get(life)).containsKey(life);
    return restored.get(life);
  }

  void awaitAcknowledgement(int life) {
    waitFor(() -> acknowledged.containsKey(life));
  }

  /** Returns the reason that the life gave when its member stopped. */
  String awaitStop(int life) {
    waitFor(() -> stopped.containsKey(life));
    return stopped.get(life);
  }

  /** The highest count that each life of this JVM has acknowledged. */
  Map<Integer, Long> acknowledged() {
    return Map.copyOf(acknowledged);
  }

  /** Sends SIGKILL, and reads all that was printed before it. */
  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
    allRead.join();
  }

  private void waitFor(Callable<Boolean> condition) {
    try {
      await().atMost(Duration.ofMinutes(3)).pollInterval(Duration.ofMillis(5)).until(condition);
    } catch (ConditionTimeoutException e) {
      throw new AssertionError("The JVM logged:\n" + String.join("\n", log), e);
    }
  }

  private void read(String line) {
    if (!line.startsWith("> ")) {
      log.add(line);
      return;
    }
    String[] words = line.split(" ", 4);
    int life = Integer.parseInt(words[2]);
    switch (words[1]) {
      case "acknowledged" -> acknowledged.merge(life, Long.parseLong(words[3]), Math::max);
      case "restored" -> restoring.put(life, Long.parseLong(words[3]));
      case "stopped" -> stopped.put(life, words[3]);
      default -> {
        restored.put(life, restoring);
        restoring = new HashMap<>();
      }
    }
  }
}
