package io.pekkocic.tools.bank;

import io.pekkocic.tools.process.Directories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import java.util.function.Predicate;

/**
 * Kills banks mid-run and recovers them. Closing it, or stopping this JVM, ends its child processes
 * and removes its files.
 */
public final class Demo implements AutoCloseable {
  static final String DIRECTORY_PREFIX = "cic-demo-" + ProcessHandle.current().pid() + "-";

  /** A run that is to be killed is slowed to last about this long, so that the kill is mid-run. */
  static final Duration DOOMED_RUN = Duration.ofSeconds(6);

  private static final double KILL_AT_SHARE = 0.4;

  private final BankSettings settings;
  private final Path directory;
  private final Thread onShutdown = new Thread(this::cleanUp, "demo-clean-up");
  private final List<BankJvm> children = new ArrayList<>();
  private boolean closed;

  /** Prepares a temporary directory. */
  public Demo(BankSettings settings) throws IOException {
    this.settings = settings;
    directory = Files.createTempDirectory(DIRECTORY_PREFIX);
    Runtime.getRuntime().addShutdownHook(onShutdown);
  }

  /**
   * Starts a bank, and kills it when it is well under way and has stored some of its work.
   *
   * @return how many transfers it had made, or nothing if they were so few that it finished first
   */
  public OptionalLong crash(Design design, LongConsumer onProgress) throws IOException {
    long total = settings.terms().transfers();
    AtomicLong reached = new AtomicLong();
    Predicate<Progress> underWay =
        progress -> {
          reached.set(progress.transfers());
          onProgress.accept(progress.transfers());
          return progress.workStored()
              && progress.transfers() >= total * KILL_AT_SHARE
              && progress.transfers() < total;
        };
    boolean killed = run(design, slowed(), underWay).isEmpty();
    return killed ? OptionalLong.of(reached.get()) : OptionalLong.empty();
  }

  /** Runs a bank to its end in a new JVM, from what it had stored. */
  public BankResult recover(Design design, LongConsumer onProgress) throws IOException {
    Predicate<Progress> never =
        progress -> {
          onProgress.accept(progress.transfers());
          return false;
        };
    return run(design, settings, never).orElseThrow();
  }

  private Optional<BankResult> run(Design design, BankSettings bank, Predicate<Progress> killWhen)
      throws IOException {
    try (BankJvm child = start(design, bank)) {
      Optional<BankResult> result = child.follow(killWhen);
      requireOpen();
      return result;
    }
  }

  private synchronized BankJvm start(Design design, BankSettings bank) throws IOException {
    requireOpen();
    BankJvm child = new BankJvm(design, bank, directory.resolve(design.name()));
    children.add(child);
    return child;
  }

  private synchronized void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The demo was stopped.");
    }
  }

  private BankSettings slowed() {
    Terms terms = settings.terms();
    int parallelism = Math.min(terms.accounts(), Runtime.getRuntime().availableProcessors());
    long pace = DOOMED_RUN.toMillis() * 1000 * parallelism / Math.max(1, terms.transfers());
    long micros = Math.max(settings.workload().micros(), Math.min(pace, Workload.MAX_MICROS));
    return new BankSettings(
        terms, settings.protocol(), new Workload(micros, settings.workload().failOneIn()));
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onShutdown);
    } catch (IllegalStateException shuttingDown) {
      // The hook has started, and finds nothing left to do.
    }
  }

  private synchronized void cleanUp() {
    if (closed) {
      return;
    }
    closed = true;
    children.forEach(BankJvm::close);
    Directories.remove(directory);
  }
}
