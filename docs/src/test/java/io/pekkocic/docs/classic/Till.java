package io.pekkocic.docs.classic;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.Saved;
import org.apache.pekko.actor.AbstractActorWithStash;
import org.apache.pekko.actor.Props;

/** Adds up sales, which wait in its stash while it is closed. */
final class Till extends AbstractActorWithStash {
  record Sale(long cents) {}

  record Close() {}

  record Open() {}

  @Saved private long cents;

  static Props props() {
    return Checkpointed.props(Props.create(Till.class, Till::new));
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(Sale.class, this::onSale)
        .match(Close.class, close -> getContext().become(closed(), false))
        .build();
  }

  private void onSale(Sale sale) {
    cents += sale.cents();
    Member.of(getContext()).tellAfterCommit(getSender(), cents, getSelf());
  }

  private Receive closed() {
    return receiveBuilder()
        .match(Sale.class, sale -> stash())
        .match(
            Open.class,
            open -> {
              unstashAll();
              getContext().unbecome();
            })
        .build();
  }
}
