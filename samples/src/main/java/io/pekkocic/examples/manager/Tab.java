package io.pekkocic.examples.manager;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** What one guest owes. */
final class Tab extends AbstractBehavior<Tab.Command> {
  sealed interface Command {}

  record Add(long cents) implements Command {}

  record Settle(ActorRef<Bar.Command> replyTo) implements Command {}

  private long cents;

  static Behavior<Command> create(String id) {
    return Checkpointed.member(
        id, Long.class, member -> Behaviors.setup(context -> new Tab(context, member)));
  }

  private Tab(ActorContext<Command> context, Member<Long> member) {
    super(context);
    cents = member.restored().orElse(0L);
    member.saves(() -> cents);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Add.class, this::onAdd)
        .onMessage(Settle.class, this::onSettle)
        .build();
  }

  private Behavior<Command> onAdd(Add add) {
    cents += add.cents();
    return this;
  }

  private Behavior<Command> onSettle(Settle settle) {
    settle.replyTo().tell(new Bar.Settled(getContext().getSelf(), cents));
    return this;
  }
}
