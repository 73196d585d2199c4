package io.pekkocic.internal.store.layers;

import java.util.concurrent.Executor;

/**
 * Where the store's concurrent work runs.
 *
 * @param writes runs the writes of pieces, which a commit or a merge waits for
 * @param background runs merges and clean-up
 */
public record StoreExecutors(Executor writes, Executor background) {
  public static StoreExecutors sharing(Executor executor) {
    return new StoreExecutors(executor, executor);
  }
}
