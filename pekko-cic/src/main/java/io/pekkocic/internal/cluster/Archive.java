package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.SharedLineStore;
import io.pekkocic.internal.store.format.StoredEntry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * The cluster's newest line: what the store holds, under the changes that it has yet to take.
 * Rounds and moves go on while a write is under way or failing. The store's calls block, so they
 * run on a thread of their own, and their outcomes come back on the coordinator.
 */
final class Archive {
  private static final long RETRY = 200 * Clock.MILLISECOND;
  private static final long HANGS_AFTER = 8_000 * Clock.MILLISECOND;

  /** What the coordinator needs to hear. */
  interface Listener {
    void opened(long run, Frame.Recovered found);

    void stored(Frame.Stored line);

    void failed(Exception cause);

    /** A call has succeeded. */
    void works();
  }

  private final SharedLineStore store;
  private final Executor coordinator;
  private final Listener listener;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread writer = new Thread(task, "pekko-cic-archive");
            writer.setDaemon(true);
            return writer;
          });

  private final Set<String> withMail = new HashSet<>();
  private final List<Runnable> retries = new ArrayList<>();
  private Map<String, StoredEntry> unstored = new HashMap<>();
  private Map<String, StoredEntry> inWrite = Map.of();
  private long round;
  private long storedRound;
  private boolean writing;
  private long writeStartedAt;
  private long retryAt;
  private boolean closed;

  Archive(SharedLineStore store, Executor coordinator, Listener listener) {
    this.store = store;
    this.coordinator = coordinator;
    this.listener = listener;
  }

  /** Opens the store, unless it has lost {@code knownLine}, which this node saw being stored. */
  void open(long knownLine) {
    long start = Clock.now();
    call(
        () -> store.open(knownLine),
        opened -> {
          withMail.addAll(opened.withMail());
          listener.opened(
              opened.run(),
              new Frame.Recovered(
                  opened.line().orElse(0),
                  opened.members(),
                  opened.messages(),
                  Clock.now() - start));
        },
        () -> open(knownLine));
  }

  /** Looks up a member that no node keeps. */
  void find(String id, Consumer<StoredEntry> found) {
    StoredEntry known = unstored.getOrDefault(id, inWrite.get(id));
    if (known != null) {
      found.accept(known);
    } else {
      call(() -> store.find(id), found, () -> find(id, found));
    }
  }

  /** Moves the line to the start of a round. */
  void advance(long toRound, List<StoredEntry> changes) {
    round = toRound;
    for (StoredEntry entry : changes) {
      unstored.put(entry.id(), entry);
      if (entry.inTransit().isEmpty()) {
        withMail.remove(entry.id());
      } else {
        withMail.add(entry.id());
      }
    }
  }

  Set<String> withMail() {
    return withMail;
  }

  boolean wasSuperseded() {
    return store.wasSuperseded();
  }

  boolean isAllStored() {
    return storedRound == round;
  }

  /** Tells whether a write has taken so long that the line is about to be reported as late. */
  boolean hangs(long now) {
    return writing && now - writeStartedAt > HANGS_AFTER;
  }

  /** Tells whether a write is going well, so that waiting for it lets one round serve more work. */
  boolean isAboutToStore(long now) {
    return writing && now - writeStartedAt < RETRY;
  }

  /** Starts what is due, and returns true if nothing waits for a later time. */
  boolean proceed(long now) {
    if (now >= retryAt) {
      List<Runnable> due = List.copyOf(retries);
      retries.clear();
      due.forEach(Runnable::run);
      if (!writing && !isAllStored()) {
        write();
      }
    }
    return retries.isEmpty() && (writing || isAllStored());
  }

  private void write() {
    long covered = round;
    if (unstored.isEmpty()) {
      storedRound = covered;
      listener.stored(new Frame.Stored(covered, 0, 0, 0));
      return;
    }
    Map<String, StoredEntry> entries = unstored;
    unstored = new HashMap<>();
    inWrite = entries;
    writing = true;
    long start = Clock.now();
    writeStartedAt = start;
    this.<LineStore.Receipt>call(
        () -> store.commit(entries.values()),
        receipt -> {
          writing = false;
          inWrite = Map.of();
          storedRound = covered;
          listener.stored(
              new Frame.Stored(covered, receipt.line(), receipt.bytes(), Clock.now() - start));
        },
        () -> {
          writing = false;
          inWrite = Map.of();
          entries.forEach(unstored::putIfAbsent);
        });
  }

  private <R> void call(Callable<R> operation, Consumer<R> onSuccess, Runnable retry) {
    thread.execute(
        () -> {
          try {
            R result = operation.call();
            report(() -> succeeded(onSuccess, result));
          } catch (Exception e) {
            report(() -> failed(e, retry));
          }
        });
  }

  private void report(Runnable outcome) {
    coordinator.execute(
        () -> {
          if (!closed) {
            outcome.run();
          }
        });
  }

  private <R> void succeeded(Consumer<R> onSuccess, R result) {
    if (retries.isEmpty()) {
      listener.works();
    }
    onSuccess.accept(result);
  }

  private void failed(Exception cause, Runnable retry) {
    // What is not an IOException will not pass, and opening again would only use up run numbers.
    if (cause instanceof IOException) {
      retries.add(retry);
      retryAt = Clock.now() + RETRY;
    }
    listener.failed(cause);
  }

  void close() {
    closed = true;
    thread.shutdownNow();
    new Thread(store::close, "pekko-cic-archive").start();
  }
}
