package io.pekkocic.examples.philosophers;

import java.util.ArrayList;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** Lays the table. It is a plain actor, which spawns the same members in every run. */
public final class Dinner {
  private Dinner() {}

  /**
   * Returns a dinner that passes each question on to all its forks.
   *
   * @param host is told each philosopher's name, once in each run, when that one is fed
   */
  public static Behavior<Fork.GetUses> create(int seats, int meals, ActorRef<String> host) {
    if (seats < 2 || meals < 0) {
      throw new IllegalArgumentException("A dinner needs 2 or more seats, and 0 or more meals.");
    }
    return Behaviors.setup(
        context -> {
          List<ActorRef<Fork.Command>> forks = new ArrayList<>();
          for (int i = 0; i < seats; i++) {
            forks.add(context.spawn(Fork.create("fork-" + i), "fork-" + i));
          }
          for (int left = 0; left < seats; left++) {
            int right = (left + 1) % seats;
            // Everyone takes the fork with the lower number first, which rules out deadlock.
            var inOrder =
                List.of(forks.get(Math.min(left, right)), forks.get(Math.max(left, right)));
            String name = "philosopher-" + left;
            context.spawn(
                Philosopher.create(new Philosopher.Seat(name, inOrder, meals, host)), name);
          }
          return Behaviors.receiveMessage(
              question -> {
                forks.forEach(fork -> fork.tell(question));
                return Behaviors.same();
              });
        });
  }
}
