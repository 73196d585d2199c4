package io.pekkocic.internal.store.plugin;

import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** The threads that block on the store. */
public final class StoreThreads {
  private StoreThreads() {}

  /**
   * Threads that end when idle. Tasks wait for each other, so a shared, bounded dispatcher could
   * deadlock. The callers bound their number instead.
   */
  public static Executor onDemand() {
    return new ThreadPoolExecutor(
        0,
        Integer.MAX_VALUE,
        2,
        TimeUnit.SECONDS,
        new SynchronousQueue<>(),
        named("pekko-cic-store"));
  }

  public static ThreadFactory named(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /** Waits for work on another thread. */
  public static <T> T await(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while waiting for the store");
    } catch (ExecutionException e) {
      throw rethrown(e.getCause() == null ? e : e.getCause());
    }
  }

  /** A refusal stays one. Any other failure may pass, and so is an {@code IOException}. */
  static IOException rethrown(Throwable failure) {
    if (failure instanceof CheckpointException refusal) {
      throw refusal;
    }
    return failure instanceof IOException io ? io : new IOException(failure);
  }
}
