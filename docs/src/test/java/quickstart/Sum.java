package quickstart;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** One actor sends the numbers from 1 up, and another adds them. */
public final class Sum {
  record Total(int count, long sum) {}

  static Behavior<Integer> sender(ActorRef<Integer> adder, int last) {
    return Checkpointed.actor(
        Behaviors.withTimers(
            timers -> {
              timers.startSingleTimer(1, Duration.ZERO);
              return Behaviors.receiveMessage(
                  number -> {
                    adder.tell(number);
                    if (number < last) {
                      timers.startSingleTimer(number + 1, Duration.ofMillis(1));
                    }
                    return Behaviors.same();
                  });
            }));
  }

  static Behavior<Integer> adder(ActorRef<Total> listener) {
    return Checkpointed.actor(
        Total.class, me -> add(me, listener, me.restored().orElse(new Total(0, 0))));
  }

  static Behavior<Integer> add(Member<Total> me, ActorRef<Total> listener, Total total) {
    me.saves(() -> total);
    if (total.count() % 100 == 0) {
      me.tellAfterCommit(listener, total);
    }
    return Behaviors.receiveMessage(
        number -> add(me, listener, new Total(total.count() + 1, total.sum() + number)));
  }

  public static void main(String[] args) {
    Behavior<Total> guardian =
        Behaviors.setup(
            context -> {
              ActorRef<Integer> adder = context.spawn(adder(context.getSelf()), "adder");
              context.spawn(sender(adder, 1000), "sender");
              return Behaviors.receiveMessage(
                  total -> {
                    System.out.println(total);
                    return total.count() < 1000 ? Behaviors.same() : Behaviors.stopped();
                  });
            });
    ActorSystem.create(guardian, "sum");
  }
}
