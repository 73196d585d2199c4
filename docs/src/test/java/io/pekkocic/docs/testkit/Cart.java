package io.pekkocic.docs.testkit;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** A shopping cart, for the examples of the testkit's page. */
final class Cart extends AbstractBehavior<Cart.Command> {
  sealed interface Command {}

  record Add(String item) implements Command {}

  record Show(ActorRef<Items> replyTo) implements Command {}

  record Items(List<String> names) {}

  @Saved private final List<String> items = new ArrayList<>();

  static Behavior<Command> create() {
    return Checkpointed.actor(Behaviors.setup(Cart::new));
  }

  private Cart(ActorContext<Command> context) {
    super(context);
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Add.class, this::onAdd)
        .onMessage(Show.class, this::onShow)
        .build();
  }

  private Behavior<Command> onAdd(Add add) {
    items.add(add.item());
    return this;
  }

  private Behavior<Command> onShow(Show show) {
    show.replyTo().tell(new Items(List.copyOf(items)));
    return this;
  }
}
