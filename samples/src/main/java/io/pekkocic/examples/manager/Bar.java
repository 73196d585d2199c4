package io.pekkocic.examples.manager;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import java.util.HashMap;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** Spawns a tab at a guest's first order, and stops it when the guest has paid. */
public final class Bar extends AbstractBehavior<Bar.Command> {
  /** What the bar can be told. */
  public sealed interface Command {}

  /** Puts an amount on the guest's tab. */
  public record Order(String guest, long cents) implements Command {}

  /** Moves what the guest owes, if anything, to the till. */
  public record Pay(String guest) implements Command {}

  /** Asks for the books. */
  public record GetBooks(ActorRef<Books> replyTo) implements Command {}

  record Settled(ActorRef<Tab.Command> tab, long cents) implements Command {}

  /** How many tabs there have been, how many are running, and what has been paid. */
  public record Books(long opened, int running, long till) {}

  private record State(Map<String, ActorRef<Tab.Command>> tabs, long opened, long till) {}

  private final Map<String, ActorRef<Tab.Command>> tabs = new HashMap<>();
  private long opened;
  private long till;

  /** Returns the bar. A group has room for one. */
  public static Behavior<Command> create() {
    return Checkpointed.member(
        "bar",
        State.class,
        MemberOptions.defaults().withChildren(Tab::create),
        member -> Behaviors.setup(context -> new Bar(context, member)));
  }

  private Bar(ActorContext<Command> context, Member<State> member) {
    super(context);
    member.restored().ifPresent(this::restore);
    member.saves(() -> new State(tabs, opened, till));
  }

  /** The tabs are running again by now, and these references lead to them. */
  private void restore(State state) {
    tabs.putAll(state.tabs());
    opened = state.opened();
    till = state.till();
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Order.class, this::onOrder)
        .onMessage(Pay.class, this::onPay)
        .onMessage(Settled.class, this::onSettled)
        .onMessage(GetBooks.class, this::onGetBooks)
        .build();
  }

  private Behavior<Command> onOrder(Order order) {
    tabs.computeIfAbsent(order.guest(), guest -> openTab()).tell(new Tab.Add(order.cents()));
    return this;
  }

  private ActorRef<Tab.Command> openTab() {
    opened++;
    String id = "tab-" + opened;
    return getContext().spawn(Tab.create(id), id);
  }

  private Behavior<Command> onPay(Pay pay) {
    ActorRef<Tab.Command> tab = tabs.remove(pay.guest());
    if (tab != null) {
      tab.tell(new Tab.Settle(getContext().getSelf()));
    }
    return this;
  }

  private Behavior<Command> onSettled(Settled settled) {
    till += settled.cents();
    getContext().stop(settled.tab());
    return this;
  }

  private Behavior<Command> onGetBooks(GetBooks get) {
    get.replyTo().tell(new Books(opened, getContext().getChildren().size(), till));
    return this;
  }
}
