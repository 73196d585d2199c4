package io.pekkocic.tools.bank;

import io.pekkocic.cluster.CheckpointedSharding;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** A branch whose accounts are sharded entities. Each node has one. */
final class ShardedBranch implements Branch<Account.Command> {
  private static final EntityTypeKey<Account.Command> ACCOUNTS =
      EntityTypeKey.create(Account.Command.class, "account");

  private final BankSettings settings;
  private final ActorSystem<?> system;
  private volatile Duration pause;

  /** Until {@link #hurry}, each transfer takes {@code pause} longer. */
  ShardedBranch(BankSettings settings, ActorSystem<?> system, Duration pause) {
    this.settings = settings;
    this.system = system;
    this.pause = pause;
  }

  /** Lets this node run accounts, and returns its shard region. */
  ActorRef<?> open() {
    return CheckpointedSharding.init(
        system,
        Entity.of(
            ACCOUNTS,
            entity ->
                BankSystem.supervised(
                    Account.create(Integer.parseInt(entity.getEntityId()), this))));
  }

  void hurry() {
    pause = Duration.ZERO;
  }

  @Override
  public Terms terms() {
    return settings.terms();
  }

  @Override
  public EntityRef<Account.Command> account(int number) {
    return ClusterSharding.get(system).entityRefFor(ACCOUNTS, Integer.toString(number));
  }

  @Override
  public void work(Transfer transfer, Statement statement) {
    LockSupport.parkNanos(pause.toNanos());
    settings.workload().perform();
  }
}
