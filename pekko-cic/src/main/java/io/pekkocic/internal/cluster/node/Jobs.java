package io.pekkocic.internal.cluster.node;

import java.util.concurrent.Callable;
import java.util.function.Consumer;

/** Runs the calls that block. Once it is cancelled, nobody hears how those under way have ended. */
final class Jobs {
  private final NodeServices services;
  private boolean cancelled;

  Jobs(NodeServices services) {
    this.services = services;
  }

  <T> void run(
      NodeServices.Job job, Callable<T> call, Consumer<T> done, Consumer<Exception> failed) {
    services.run(job, call, unlessCancelled(done), unlessCancelled(failed));
  }

  private <T> Consumer<T> unlessCancelled(Consumer<T> callback) {
    return outcome -> {
      if (!cancelled) {
        callback.accept(outcome);
      }
    };
  }

  void cancel() {
    cancelled = true;
  }
}
