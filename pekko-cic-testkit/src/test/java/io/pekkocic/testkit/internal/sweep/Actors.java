package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.Saved;
import io.pekkocic.testkit.CrashScenario;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Small actors for the sweep's tests, most of them in a right and a forgetful form. */
final class Actors {
  private Actors() {}

  sealed interface Command {}

  record Add(int amount) implements Command {}

  record Get(ActorRef<String> replyTo) implements Command {}

  record Tick(String name) implements Command {}

  static Behavior<Command> actor(Function<ActorContext<Command>, Behavior<Command>> constructor) {
    return Checkpointed.actor(Behaviors.setup(constructor::apply));
  }

  /** Adds what it is told, and answers with its total. */
  abstract static class Adder extends AbstractBehavior<Command> {
    Adder(ActorContext<Command> context) {
      super(context);
    }

    abstract void add(int amount);

    abstract Object total();

    void tick(String name) {}

    void answer(ActorRef<String> replyTo) {
      replyTo.tell(total().toString());
    }

    @Override
    public Receive<Command> createReceive() {
      return newReceiveBuilder().onAnyMessage(this::onCommand).build();
    }

    private Behavior<Command> onCommand(Command command) {
      if (command instanceof Add add) {
        add(add.amount());
      } else if (command instanceof Get get) {
        answer(get.replyTo());
      } else if (command instanceof Tick tick) {
        tick(tick.name());
      }
      return this;
    }
  }

  static class Sum extends Adder {
    @Saved int sum;

    Sum(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      sum += amount;
    }

    @Override
    Object total() {
      return sum;
    }
  }

  static class ForgetfulSum extends Adder {
    private long sum;

    ForgetfulSum(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      sum += amount;
    }

    @Override
    Object total() {
      return sum;
    }
  }

  /** Passes everything on. */
  static Behavior<Command> relay(ActorRef<Command> next) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            command -> {
              next.tell(command);
              return Behaviors.same();
            }));
  }

  static Behavior<Command> parentOf(Behavior<Command> child) {
    return actor(
        context -> {
          ActorRef<Command> next = context.spawn(child, "child");
          return Behaviors.receiveMessage(
              command -> {
                next.tell(command);
                return Behaviors.same();
              });
        });
  }

  static Behavior<Command> functions(boolean savesEach) {
    return Checkpointed.actor(
        Integer.class,
        me -> {
          int first = me.restored().orElse(0);
          me.saves(() -> first);
          return counting(me, first, savesEach);
        });
  }

  private static Behavior<Command> counting(Member<Integer> me, int sum, boolean saves) {
    if (saves) {
      me.saves(() -> sum);
    }
    return Behaviors.receive(Command.class)
        .onMessage(Add.class, add -> counting(me, sum + add.amount(), saves))
        .onMessage(
            Get.class,
            get -> {
              get.replyTo().tell("" + sum);
              return Behaviors.same();
            })
        .build();
  }

  /** When a member starts the timer that books what has been added. */
  enum Restart {
    NEVER,
    IF_NEEDED
  }

  /** Books what is added an hour later, under {@code Checkpointed.member}. */
  static final class Batcher extends Adder {
    record State(int waiting, int booked) {}

    private final TimerScheduler<Command> timers;
    private int waiting;
    private int booked;

    static Behavior<Command> create(Restart restart) {
      return Checkpointed.member(
          "batcher",
          State.class,
          me ->
              Behaviors.setup(
                  context ->
                      Behaviors.withTimers(timers -> new Batcher(context, timers, me, restart))));
    }

    private Batcher(
        ActorContext<Command> context,
        TimerScheduler<Command> timers,
        Member<State> me,
        Restart restart) {
      super(context);
      this.timers = timers;
      State state = me.restored().orElse(new State(0, 0));
      waiting = state.waiting();
      booked = state.booked();
      me.saves(() -> new State(waiting, booked));
      if (waiting > 0 && restart == Restart.IF_NEEDED) {
        startTimer();
      }
    }

    private void startTimer() {
      timers.startSingleTimer(new Tick("book"), Duration.ofHours(1));
    }

    @Override
    void add(int amount) {
      if (waiting == 0) {
        startTimer();
      }
      waiting += amount;
    }

    @Override
    void tick(String name) {
      booked += waiting;
      waiting = 0;
    }

    @Override
    Object total() {
      return booked;
    }
  }

  static Consumer<CrashScenario> addTwiceAndGet(Supplier<Behavior<Command>> actor) {
    return run -> {
      ActorRef<Command> adder = run.spawn(actor.get(), "adder");
      adder.tell(new Add(3));
      adder.tell(new Add(4));
      adder.tell(new Get(run.probe("client")));
    };
  }
}
