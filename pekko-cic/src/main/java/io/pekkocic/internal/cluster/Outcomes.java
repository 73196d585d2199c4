package io.pekkocic.internal.cluster;

import java.io.IOException;
import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Runs a call that blocks, for another thread to act on how it ended. */
final class Outcomes {
  private Outcomes() {}

  /** Makes the call now, and returns what tells one of the two callbacks. */
  static <T> Runnable of(Callable<T> call, Consumer<T> done, Consumer<Exception> failed) {
    try {
      T result = call.call();
      return () -> done.accept(result);
    } catch (Exception e) {
      return () -> failed.accept(e);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return () -> failed.accept(new IOException(e));
    }
  }
}
