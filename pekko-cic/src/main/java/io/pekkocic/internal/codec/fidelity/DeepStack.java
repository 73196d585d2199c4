package io.pekkocic.internal.codec.fidelity;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Runs work that recurses once for each link of a chain, on a stack that is large enough. */
public final class DeepStack {

  /** How many levels any thread is trusted to have room for. */
  public static final int SHALLOW = 200;

  /** How many levels a value may have. */
  public static final int DEEPEST = 100_000;

  /** Address space, of which only the part in use takes memory. It allows 10 KiB for a level. */
  private static final long BYTES = 1L << 30;

  private DeepStack() {}

  /** Work that may be started twice. */
  public interface Work<T> {
    T run() throws IOException;
  }

  private static final class Roomy extends Thread {
    Roomy(Runnable work) {
      super(null, work, "pekko-cic-deep-value", BYTES);
      setDaemon(true);
    }
  }

  /** Runs {@code work} on this thread, and again on a roomy one if it turns out to be deep. */
  public static <T> T run(Work<T> work) throws IOException {
    try {
      return work.run();
    } catch (StackOverflowError e) {
      if (Thread.currentThread() instanceof Roomy) {
        throw tooDeep();
      }
      return elsewhere(() -> run(work));
    }
  }

  /** Leaves a thread before its stack really overflows, which could happen inside users' code. */
  public static void reached(int depth) {
    if (depth == SHALLOW && !(Thread.currentThread() instanceof Roomy)) {
      throw new StackOverflowError();
    }
  }

  public static UnstorableValue tooDeep() {
    return new UnstorableValue(
        "",
        "it nests more than " + DEEPEST + " objects deep",
        "Keep the links of a long chain in a list.");
  }

  private static <T> T elsewhere(Work<T> work) throws IOException {
    CompletableFuture<T> result = new CompletableFuture<>();
    new Roomy(
            () -> {
              try {
                result.complete(work.run());
              } catch (IOException | RuntimeException | Error e) {
                result.completeExceptionally(e);
              }
            })
        .start();
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure ? failure : e;
    }
  }
}
