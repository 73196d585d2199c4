package io.pekkocic.internal.status;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Joins futures. */
final class Futures {
  private Futures() {}

  /** Returns the results in the order of their futures. */
  static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
  }
}
