package io.pekkocic.acceptance;

import java.util.concurrent.CompletableFuture;

/** A point at which threads stop until the test lets them go. */
public final class Hold {
  private final CompletableFuture<Void> reached = new CompletableFuture<>();
  private final CompletableFuture<Void> released = new CompletableFuture<>();

  public void pass() {
    reached.complete(null);
    released.join();
  }

  public void awaitReached() {
    LiveTest.result(reached);
  }

  public void release() {
    released.complete(null);
  }
}
