package io.pekkocic.tools.bench.cluster;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.cluster.CheckpointedSharding;
import io.pekkocic.tools.bank.Transfer;
import io.pekkocic.tools.bench.Await;
import io.pekkocic.tools.bench.cluster.Command.Answer;
import io.pekkocic.tools.bench.cluster.Command.Deposit;
import io.pekkocic.tools.bench.cluster.Command.Payment;
import io.pekkocic.tools.bench.cluster.Command.Request;
import io.pekkocic.tools.bench.workload.Load;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.sharding.typed.javadsl.ClusterSharding;
import org.apache.pekko.cluster.sharding.typed.javadsl.Entity;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityRef;
import org.apache.pekko.cluster.sharding.typed.javadsl.EntityTypeKey;

/** One bank's sharded accounts as a node sees them, under plain sharding or as members. */
final class Accounts {
  /** The account that blocks when its bank is told to. */
  static final int STRAGGLER = 0;

  private static final Duration BLOCK = Duration.ofSeconds(5);

  private final NodeSetup setup;
  private final ClusterSharding sharding;
  private final EntityTypeKey<Command> type;
  private final long workNanos;
  private final LongAdder payments = new LongAdder();
  private final LongAdder blocks = new LongAdder();
  private volatile boolean paying = true;
  private volatile boolean blocking;

  /** Starts this node's shard region for the bank. */
  Accounts(String name, Props props, ActorSystem<?> system, NodeSetup setup) {
    this.setup = setup;
    sharding = ClusterSharding.get(system);
    type = EntityTypeKey.create(Command.class, name);
    workNanos = TimeUnit.MICROSECONDS.toNanos(setup.load().workMicros());
    var entity =
        Entity.of(type, context -> account(Integer.parseInt(context.getEntityId())))
            .withEntityProps(props);
    if (setup.isCheckpointed()) {
      CheckpointedSharding.init(system, entity);
    } else {
      sharding.init(entity);
    }
  }

  EntityRef<Command> get(int number) {
    return sharding.entityRefFor(type, Integer.toString(number));
  }

  /** Returns how many payments the accounts on this node have handled. */
  long payments() {
    return payments.sum();
  }

  /** Returns how often the straggler has blocked on this node. */
  long blocks() {
    return blocks.sum();
  }

  /** Ends each chain of payments as it reaches this node. */
  void stopPaying() {
    paying = false;
  }

  void setBlocking(boolean blocking) {
    this.blocking = blocking;
  }

  private Behavior<Command> account(int number) {
    if (!setup.isCheckpointed()) {
      return Behaviors.setup(context -> new Account(number, 0, ActorRef::tell).behavior());
    }
    return Checkpointed.actor(Long.class, member -> resume(number, member));
  }

  private Behavior<Command> resume(int number, Member<Long> member) {
    Account account = new Account(number, member.restored().orElse(0L), member::tellAfterCommit);
    member.saves(() -> account.balance);
    return account.behavior();
  }

  private final class Account {
    private final int number;
    private final BiConsumer<ActorRef<Answer>, Answer> reply;
    private long balance;

    Account(int number, long balance, BiConsumer<ActorRef<Answer>, Answer> reply) {
      this.number = number;
      this.balance = balance;
      this.reply = reply;
    }

    Behavior<Command> behavior() {
      return Behaviors.receive(Command.class)
          .onMessage(Payment.class, this::onPayment)
          .onMessage(Request.class, this::onRequest)
          .onMessage(Deposit.class, this::onDeposit)
          .build();
    }

    private Behavior<Command> onPayment(Payment payment) {
      Load.spin(workNanos);
      balance += payment.amount();
      payments.increment();
      if (paying) {
        Transfer next =
            new Transfer(number, payment.amount(), payment.x(), 1).next(setup.load().actors());
        balance -= next.amount();
        get(next.to()).tell(new Payment(next.amount(), next.x()));
      }
      return Behaviors.same();
    }

    private Behavior<Command> onRequest(Request request) {
      Load.spin(workNanos);
      List<Integer> onward = request.onward();
      if (onward.isEmpty()) {
        answer(request.replyTo());
        return Behaviors.same();
      }
      // Changes the state, so that each commit has something to store.
      balance++;
      get(onward.get(0))
          .tell(new Request(List.copyOf(onward.subList(1, onward.size())), request.replyTo()));
      if (blocking && number == STRAGGLER) {
        blocks.increment();
        Await.within(BLOCK, () -> !blocking);
      }
      return Behaviors.same();
    }

    private Behavior<Command> onDeposit(Deposit deposit) {
      balance = deposit.balance();
      answer(deposit.replyTo());
      return Behaviors.stopped();
    }

    private void answer(ActorRef<Answer> replyTo) {
      reply.accept(replyTo, new Answer(number, setup.number(), balance));
    }
  }
}
