package io.pekkocic.internal.store;

import java.util.concurrent.Executor;

/**
 * Where the store's concurrent work runs.
 *
 * @param writes runs the writes of pieces, which a commit or a merge waits for
 * @param background runs merges and clean-up
 */
record Workers(Executor writes, Executor background) {
  static Workers sharing(Executor executor) {
    return new Workers(executor, executor);
  }
}
