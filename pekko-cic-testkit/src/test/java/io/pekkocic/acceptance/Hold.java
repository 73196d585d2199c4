package io.pekkocic.acceptance;

import java.util.concurrent.CompletableFuture;

/** A point at which threads stop until the test lets them go. */
final class Hold {
  private final CompletableFuture<Void> reached = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  void pass() {
    reached.complete(null);
    released.join();
  }

  void awaitReached() {
    LiveTest.result(reached);
  }

  void release() {
    released.complete(null);
  }
}
