package io.pekkocic.testkit;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.testkit.TestStore.Damage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorSystem;
import org.jspecify.annotations.Nullable;

/** A {@link TestStore}'s bytes and faults. */
final class FaultyMemory {
  private final Map<String, NavigableMap<Long, byte[]>> streams = new HashMap<>();
  private final List<Operation<?>> stalled = new ArrayList<>();

  private Fault reads = Fault.NONE;
  private Fault writes = Fault.NONE;
  private @Nullable Damage damage;
  private long operations;
  private long crashingOperation;
  private CompletableFuture<Void> nextCrash = new CompletableFuture<>();
  private long lastCrashMillis;
  private boolean closed;

  private enum Fault {
    NONE,
    FAIL,
    STALL
  }

  private record Operation<T>(Supplier<T> effect, CompletableFuture<T> answer) {
    void run() {
      answer.complete(effect.get());
    }

    void fail(String why) {
      answer.completeExceptionally(new IOException(why));
    }
  }

  synchronized CompletionStage<Optional<Map.Entry<Long, byte[]>>> load(
      ActorSystem caller, String stream, long maxKey) {
    return attempt(
        caller,
        reads,
        () ->
            Optional.ofNullable(stream(stream).floorEntry(maxKey))
                .map(found -> Map.entry(found.getKey(), found.getValue().clone())));
  }

  synchronized CompletionStage<?> save(ActorSystem caller, String stream, long key, byte[] bytes) {
    byte[] copy = bytes.clone();
    return write(caller, () -> put(stream(stream), key, copy, damage));
  }

  synchronized CompletionStage<?> delete(ActorSystem caller, String stream, long from, long to) {
    return write(caller, () -> stream(stream).subMap(from, true, to, true).clear());
  }

  /** Gives a memory that nobody uses yet the bytes that this one has now. */
  synchronized void copyTo(FaultyMemory other) {
    streams.forEach((name, stream) -> other.streams.put(name, new TreeMap<>(stream)));
  }

  synchronized void failReads() {
    reads = Fault.FAIL;
  }

  synchronized void failWrites() {
    writes = Fault.FAIL;
  }

  synchronized void stallWrites() {
    writes = Fault.STALL;
  }

  synchronized void damageWrites(Damage how) {
    writes = Fault.NONE;
    damage = how;
  }

  synchronized void heal() {
    reads = Fault.NONE;
    writes = Fault.NONE;
    damage = null;
    takeStalled().forEach(Operation::run);
  }

  synchronized void damageNewestLines(Damage how) {
    List<String> groups =
        streams.keySet().stream()
            .filter(name -> Streams.holdsLines(name) && !stream(name).isEmpty())
            .toList();
    if (groups.isEmpty()) {
      throw new IllegalStateException("The store holds no line to damage. Commit one first.");
    }
    for (String name : groups) {
      Map.Entry<Long, byte[]> newest = stream(name).pollLastEntry();
      put(stream(name), newest.getKey(), newest.getValue(), how);
    }
  }

  synchronized void crash() {
    // Systems are told apart by their start time, since one may not have used the store yet. So no
    // new system may start within this millisecond.
    lastCrashMillis = System.currentTimeMillis();
    while (System.currentTimeMillis() == lastCrashMillis) {
      Thread.onSpinWait();
    }
    crashingOperation = 0;
    takeStalled().forEach(write -> write.fail("The system has crashed"));
    CompletableFuture<Void> crash = nextCrash;
    nextCrash = new CompletableFuture<>();
    crash.complete(null);
  }

  synchronized CompletionStage<Void> crashAtOperation(long n) {
    crashingOperation = operations + n;
    // The caller's callbacks must not run under this lock, on the plugin's thread.
    return nextCrash.thenRunAsync(() -> {});
  }

  synchronized long operations() {
    return operations;
  }

  synchronized long bytes() {
    return streams.values().stream()
        .flatMap(stream -> stream.values().stream())
        .mapToLong(bytes -> bytes.length)
        .sum();
  }

  synchronized void close() {
    closed = true;
    streams.clear();
    takeStalled().forEach(write -> write.fail("The TestStore is closed"));
  }

  private CompletionStage<?> write(ActorSystem caller, Runnable effect) {
    return attempt(
        caller,
        writes,
        () -> {
          effect.run();
          return true;
        });
  }

  private <T> CompletionStage<T> attempt(ActorSystem caller, Fault fault, Supplier<T> effect) {
    Operation<T> operation = new Operation<>(effect, new CompletableFuture<>());
    if (closed) {
      return CompletableFuture.failedFuture(
          new CheckpointException("The TestStore is closed. Close it after its actor systems."));
    }
    if (caller.startTime() <= lastCrashMillis) {
      operation.fail("The system has crashed");
      return operation.answer();
    }
    operations++;
    boolean crashes = operations == crashingOperation;
    if (crashes) {
      operation.fail("The system has crashed"); // The first answer stands.
    }
    switch (fault) {
      case NONE -> operation.run();
      case FAIL -> operation.fail("The TestStore was told to fail");
      case STALL -> stalled.add(operation);
    }
    if (crashes) {
      crash();
    }
    return operation.answer();
  }

  private List<Operation<?>> takeStalled() {
    List<Operation<?>> taken = List.copyOf(stalled);
    stalled.clear();
    return taken;
  }

  private NavigableMap<Long, byte[]> stream(String name) {
    return streams.computeIfAbsent(name, unused -> new TreeMap<>());
  }

  private static void put(Map<Long, byte[]> stream, long key, byte[] bytes, @Nullable Damage how) {
    if (how == Damage.MISSING) {
      return;
    }
    if (how == Damage.ALTERED && bytes.length > 0) {
      bytes[bytes.length / 2] ^= 1;
    }
    int length =
        how == Damage.EMPTY ? 0 : how == Damage.TRUNCATED ? bytes.length / 2 : bytes.length;
    stream.put(key, length == bytes.length ? bytes : Arrays.copyOf(bytes, length));
  }
}
