package io.pekkocic.testkit;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A snapshot store in memory that outlives actor systems and fails on request. It holds bytes, so
 * whatever is recovered from it has really been serialized. All methods are thread-safe.
 *
 * <h2>Fault model</h2>
 *
 * <ul>
 *   <li>An <em>operation</em> is one load, save or delete; a <em>write</em> is a save or a delete.
 *       Each is atomic, and durable as soon as it takes effect.
 *   <li>A <em>failed</em> operation has no effect and reports an error.
 *   <li>A <em>stalled</em> write has no effect and no answer until {@link #heal()}. Then it takes
 *       effect, even if its caller gave up long ago.
 *   <li>A <em>damaged</em> save reports success, but keeps other bytes or none.
 *   <li>A <em>crash</em> cuts off every actor system created so far: its stalled writes are lost,
 *       and all its later operations fail. A system created afterwards finds the bytes as they
 *       were. Stopping the old system is left to the caller.
 * </ul>
 *
 * <p>Faults last until {@link #heal()}, also across a crash. A store is used in the background too,
 * to clean up, so operations go on for a moment after a commit.
 */
public final class TestStore implements AutoCloseable {
  private static final String PLUGIN = "pekko-cic-test-store";
  private static final Map<String, FaultyMemory> OPEN = new ConcurrentHashMap<>();

  private final String id = UUID.randomUUID().toString();
  private final FaultyMemory memory = new FaultyMemory();

  /** What becomes of a snapshot's bytes. Later releases may add kinds. */
  public enum Damage {
    /** The snapshot is there, with no bytes. */
    EMPTY,
    /** Its second half is lost. */
    TRUNCATED,
    /** One bit in its middle is flipped. */
    ALTERED,
    /** It is not there at all. */
    MISSING
  }

  /** Creates an empty, healthy store. Close it to free its memory. */
  public TestStore() {
    OPEN.put(id, memory);
  }

  /** The config that makes a system keep its lines here. Any number of systems may use it. */
  public Config config() {
    return ConfigFactory.parseMap(
        Map.of(
            "pekko.cic.store.plugin",
            PLUGIN,
            PLUGIN + ".class",
            TestStorePlugin.class.getName(),
            PLUGIN + ".id",
            id,
            // A breaker would go on failing calls after the store has healed.
            PLUGIN + ".circuit-breaker.max-failures",
            Integer.MAX_VALUE));
  }

  /** Makes writes fail. */
  public void failWrites() {
    memory.failWrites();
  }

  /** Makes writes wait, unanswered. */
  public void stallWrites() {
    memory.stallWrites();
  }

  /** Makes saves keep damaged bytes and report success. */
  public void damageWrites(Damage damage) {
    memory.damageWrites(Objects.requireNonNull(damage, "damage"));
  }

  /** Makes loads fail. */
  public void failReads() {
    memory.failReads();
  }

  /** Ends all faults and lets stalled writes take effect. It undoes no damage and no crash. */
  public void heal() {
    memory.heal();
  }

  /**
   * Damages the record of each group's newest line, so that recovery falls back to the line before.
   *
   * @throws IllegalStateException if the store holds no line
   */
  public void damageNewestLine(Damage damage) {
    memory.damageNewestLines(Objects.requireNonNull(damage, "damage"));
  }

  /** Cuts off every actor system created so far, and cancels a crash that was yet to come. */
  public void crash() {
    memory.crash();
  }

  /**
   * Crashes at the {@code n}-th operation from now, counted from 1. That operation takes effect,
   * unless a fault prevents it, but its caller sees it fail.
   *
   * @return a stage that completes at the next crash
   */
  public CompletionStage<Void> crashAtOperation(long n) {
    if (n < 1) {
      throw new IllegalArgumentException("Operations are counted from 1, not from " + n);
    }
    return memory.crashAtOperation(n);
  }

  /** How many operations have been attempted, other than by systems that were cut off. */
  public long operations() {
    return memory.operations();
  }

  /** How many bytes the store holds now. */
  public long bytes() {
    return memory.bytes();
  }

  /** Frees the store's memory. All later operations fail. */
  @Override
  public void close() {
    OPEN.remove(id);
    memory.close();
  }

  /** Returns a healthy store with the bytes that a crash would leave in this one. */
  TestStore copy() {
    TestStore copy = new TestStore();
    memory.copyTo(copy.memory);
    return copy;
  }

  static FaultyMemory memoryOf(String id) {
    FaultyMemory memory = OPEN.get(id);
    if (memory == null) {
      memory = new FaultyMemory();
      memory.close();
    }
    return memory;
  }
}
