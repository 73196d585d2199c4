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
  record Tick() {}

  record Total(int count, long sum) {}

  static Behavior<Tick> sender(ActorRef<Integer> adder, int last) {
    return Checkpointed.member(
        "sender",
        Integer.class,
        member ->
            Behaviors.withTimers(
                timers -> {
                  timers.startTimerAtFixedRate(new Tick(), Duration.ofMillis(10));
                  return send(member, adder, member.restored().orElse(1), last);
                }));
  }

  static Behavior<Tick> send(Member<Integer> member, ActorRef<Integer> adder, int next, int last) {
    member.saves(() -> next);
    if (next > last) {
      return Behaviors.ignore();
    }
    return Behaviors.receiveMessage(
        tick -> {
          adder.tell(next);
          return send(member, adder, next + 1, last);
        });
  }

  static Behavior<Integer> adder(ActorRef<Total> listener) {
    return Checkpointed.member(
        "adder",
        Total.class,
        member -> add(member, listener, member.restored().orElse(new Total(0, 0))));
  }

  static Behavior<Integer> add(Member<Total> member, ActorRef<Total> listener, Total total) {
    member.saves(() -> total);
    if (total.count() % 100 == 0) {
      member.tellAfterCommit(listener, total);
    }
    return Behaviors.receiveMessage(
        number -> add(member, listener, new Total(total.count() + 1, total.sum() + number)));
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
                    if (total.count() == 1000) {
                      context.getSystem().terminate();
                    }
                    return Behaviors.same();
                  });
            });
    ActorSystem.create(guardian, "sum");
  }
}
