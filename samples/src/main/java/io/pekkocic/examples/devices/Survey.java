package io.pekkocic.examples.devices;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** In each round, installs one more device and reads them all, until every battery is flat. */
final class Survey extends AbstractBehavior<Survey.Command> {
  static final int BATTERY = 4;

  private static final Duration PAUSE = Duration.ofMillis(10);

  sealed interface Command {}

  record GetReport(ActorRef<Report> replyTo) implements Command {}

  private record NextRound() implements Command {}

  private record Answered(Query.Answer answer) implements Command {}

  private record DeviceGone() implements Command {}

  /** At the end, each device has added 1 + 2 + 3 + 4 to the sum, and there was no surprise. */
  record Report(boolean done, int gone, int sum, int surprises) {}

  private final TimerScheduler<Command> timers;
  private final ActorRef<DeviceManager.Command> manager;
  private final ActorRef<Query.Answer> answers;
  private final int devices;
  @Saved private int rounds;
  @Saved private int answered;
  @Saved private int gone;
  @Saved private int sum;
  @Saved private int surprises;

  static Behavior<Command> create(int devices) {
    return Checkpointed.actor(
        Behaviors.setup(
            context -> Behaviors.withTimers(timers -> new Survey(context, timers, devices))));
  }

  private Survey(ActorContext<Command> context, TimerScheduler<Command> timers, int devices) {
    super(context);
    this.timers = timers;
    this.devices = devices;
    var listener = context.messageAdapter(DeviceManager.Gone.class, device -> new DeviceGone());
    manager = context.spawn(DeviceManager.create(listener), "manager");
    answers = context.messageAdapter(Query.Answer.class, Answered::new);
    context.getSelf().tell(new NextRound());
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(NextRound.class, next -> onNextRound())
        .onMessage(Answered.class, message -> onAnswer(message.answer()))
        .onMessage(DeviceGone.class, device -> onDeviceGone())
        .onMessage(GetReport.class, this::onGetReport)
        .build();
  }

  private Behavior<Command> onNextRound() {
    if (rounds < devices) {
      manager.tell(new DeviceManager.Install("device-" + rounds, BATTERY));
    }
    manager.tell(new DeviceManager.ReadAll(answers));
    rounds++;
    return this;
  }

  private Behavior<Command> onAnswer(Query.Answer answer) {
    boolean inTurn = ++answered == rounds;
    if (!inTurn || !answer.timedOut().isEmpty()) {
      surprises++;
    }
    answer.values().values().forEach(value -> sum += value);
    if (rounds < lastRound()) {
      timers.startSingleTimer(new NextRound(), PAUSE);
    }
    return this;
  }

  private Behavior<Command> onDeviceGone() {
    gone++;
    return this;
  }

  private Behavior<Command> onGetReport(GetReport get) {
    boolean done = answered >= lastRound() && gone >= devices;
    get.replyTo().tell(new Report(done, gone, sum, surprises));
    return this;
  }

  /** The round that finds the last device's battery flat. */
  private int lastRound() {
    return devices + BATTERY;
  }
}
