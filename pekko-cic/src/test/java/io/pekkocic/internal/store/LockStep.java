package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Runs processes against one store, and lets a seed choose whose operation comes next. */
final class LockStep implements Snapshots {
  private final Snapshots store;
  private final Random random;
  private final int meanBurst;
  private final List<Thread> running = new ArrayList<>();
  private Thread current;

  LockStep(Snapshots store, Random random) {
    this.store = store;
    this.random = random;
    this.meanBurst = 1 << random.nextInt(7);
  }

  /** Returns when all have ended, and throws what any of them threw. */
  void run(List<Callable<Boolean>> processes) throws Exception {
    List<FutureTask<Boolean>> results = processes.stream().map(FutureTask::new).toList();
    synchronized (this) {
      results.forEach(result -> running.add(new Thread(() -> takeTurns(result))));
      running.forEach(Thread::start);
      choose();
    }
    for (var result : results) {
      result.get();
    }
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    perhapsPause();
    return store.floor(stream, key);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    perhapsPause();
    store.save(snapshot);
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    perhapsPause();
    store.delete(stream, key);
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    perhapsPause();
    store.deleteUpTo(stream, key);
  }

  private synchronized void takeTurns(Runnable process) {
    awaitTurn();
    process.run();
    running.remove(Thread.currentThread());
    if (!running.isEmpty()) {
      choose();
    }
  }

  private synchronized void perhapsPause() {
    if (random.nextInt(meanBurst) == 0) {
      choose();
      awaitTurn();
    }
  }

  private synchronized void choose() {
    current = running.get(random.nextInt(running.size()));
    notifyAll();
  }

  private synchronized void awaitTurn() {
    try {
      while (!Thread.currentThread().equals(current)) {
        wait();
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
