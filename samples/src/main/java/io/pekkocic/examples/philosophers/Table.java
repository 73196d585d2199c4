package io.pekkocic.examples.philosophers;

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

/** Seats the philosophers and counts their meals. When all have left, it counts the forks' uses. */
final class Table extends AbstractBehavior<Table.Command> {
  sealed interface Command {}

  record GetReport(ActorRef<Report> replyTo) implements Command {}

  enum News implements Command {
    ATE,
    SURPRISED,
    LEFT
  }

  private record ForkUses(int uses) implements Command {}

  /** At the end, the forks have two uses for each meal, and nobody was surprised. */
  record Report(boolean done, int meals, int forkUses, int surprises) {}

  private final List<ActorRef<Fork.Command>> forks = new ArrayList<>();
  private final ActorRef<Integer> usesAdapter;
  @Saved private final List<Integer> forkUses = new ArrayList<>();
  @Saved private int meals;
  @Saved private int surprises;
  @Saved private int left;

  static Behavior<Command> create(int seats, int mealsEach) {
    return Checkpointed.actor(Behaviors.setup(context -> new Table(context, seats, mealsEach)));
  }

  private Table(ActorContext<Command> context, int seats, int mealsEach) {
    super(context);
    usesAdapter = context.messageAdapter(Integer.class, ForkUses::new);
    for (int i = 0; i < seats; i++) {
      forks.add(context.spawn(Fork.create(), "fork-" + i));
    }
    for (int i = 0; i < seats; i++) {
      // Everyone takes the fork with the lower number first, which rules out deadlock.
      int next = (i + 1) % seats;
      var seat =
          new Philosopher.Seat(
              forks.get(Math.min(i, next)),
              forks.get(Math.max(i, next)),
              context.getSelf(),
              mealsEach);
      context.watchWith(context.spawn(Philosopher.create(seat), "philosopher-" + i), News.LEFT);
    }
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(News.class, this::onNews)
        .onMessage(ForkUses.class, this::onForkUses)
        .onMessage(GetReport.class, this::onGetReport)
        .build();
  }

  private Behavior<Command> onNews(News news) {
    switch (news) {
      case ATE -> meals++;
      case SURPRISED -> surprises++;
      case LEFT -> {
        if (++left >= forks.size()) {
          forks.forEach(fork -> fork.tell(new Fork.GetUses(usesAdapter)));
        }
      }
    }
    return this;
  }

  private Behavior<Command> onForkUses(ForkUses fork) {
    forkUses.add(fork.uses());
    return this;
  }

  private Behavior<Command> onGetReport(GetReport get) {
    int uses = forkUses.stream().mapToInt(Integer::intValue).sum();
    get.replyTo().tell(new Report(forkUses.size() >= forks.size(), meals, uses, surprises));
    return this;
  }
}
