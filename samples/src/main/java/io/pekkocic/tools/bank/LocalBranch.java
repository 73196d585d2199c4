package io.pekkocic.tools.bank;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * A branch whose accounts are all in this JVM. It keeps counts for the progress bar.
 *
 * @param <M> the accounts' message type
 */
final class LocalBranch<M> implements Branch<M> {
  private static final long NOT_OPEN = -1;

  private final BankSettings settings;
  private final List<ActorRef<M>> accounts = new ArrayList<>();
  private final CountDownLatch spawned = new CountDownLatch(1);
  private final AtomicLongArray receivedAtStart;
  private final AtomicLongArray received;

  LocalBranch(BankSettings settings) {
    this.settings = settings;
    int size = settings.terms().accounts();
    received = new AtomicLongArray(size);
    receivedAtStart = new AtomicLongArray(size);
    IntStream.range(0, size).forEach(account -> receivedAtStart.set(account, NOT_OPEN));
  }

  @Override
  public Terms terms() {
    return settings.terms();
  }

  void spawnAccounts(IntFunction<ActorRef<M>> spawn) {
    try {
      IntStream.range(0, terms().accounts()).mapToObj(spawn).forEachOrdered(accounts::add);
    } finally {
      spawned.countDown();
    }
  }

  /**
   * Returns an account. The first to start may have to wait a moment for the last to be spawned.
   */
  @Override
  public ActorRef<M> account(int number) {
    if (spawned.getCount() > 0) {
      try {
        spawned.await();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Interrupted while the accounts were being spawned", e);
      }
    }
    return accounts.get(number);
  }

  @Override
  public void opened(int account, Statement statement) {
    receivedAtStart.compareAndSet(account, NOT_OPEN, statement.received());
    received.set(account, statement.received());
  }

  @Override
  public void work(Transfer transfer, Statement statement) {
    settings.workload().perform();
    received.lazySet(transfer.to(), statement.received());
  }

  /** Returns how many transfers seem to be done. A rollback can take some back. */
  long transfers() {
    return sum(received);
  }

  /** Returns how many transfers the accounts had received before this run. */
  long resumedAt() {
    return sum(receivedAtStart);
  }

  private static long sum(AtomicLongArray counts) {
    return IntStream.range(0, counts.length()).mapToLong(i -> Math.max(0, counts.get(i))).sum();
  }
}
