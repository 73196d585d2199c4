package io.pekkocic.examples.devices;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;

/** Reads some devices, answers when each has replied or stopped or time is up, and then stops. */
final class Query extends AbstractBehavior<Query.Command> {
  // Timers keep to the wall clock, so the time between a kill and the next start counts too.
  private static final Duration DEADLINE = Duration.ofDays(1);

  sealed interface Command {}

  private record Replied(Device.Reading reading) implements Command {}

  private record Stopped(String deviceId) implements Command {}

  private record TimeIsUp() implements Command {}

  record Answer(Map<String, Integer> values, Set<String> timedOut) {}

  private final ActorRef<Answer> replyTo;
  @Saved private final Set<String> waitingFor;
  @Saved private final Map<String, Integer> values = new HashMap<>();

  static Behavior<Command> create(
      Map<String, ActorRef<Device.Read>> devices, ActorRef<Answer> replyTo) {
    return Checkpointed.actor(
        Behaviors.setup(
            context ->
                Behaviors.withTimers(timers -> new Query(context, timers, devices, replyTo))));
  }

  private Query(
      ActorContext<Command> context,
      TimerScheduler<Command> timers,
      Map<String, ActorRef<Device.Read>> devices,
      ActorRef<Answer> replyTo) {
    super(context);
    this.replyTo = replyTo;
    waitingFor = new HashSet<>(devices.keySet());
    timers.startSingleTimer(new TimeIsUp(), devices.isEmpty() ? Duration.ZERO : DEADLINE);
    ActorRef<Device.Reading> adapter = context.messageAdapter(Device.Reading.class, Replied::new);
    devices.forEach(
        (id, device) -> {
          context.watchWith(device, new Stopped(id));
          device.tell(new Device.Read(adapter));
        });
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Replied.class, replied -> onReading(replied.reading()))
        .onMessage(Stopped.class, stopped -> heardOf(stopped.deviceId()))
        .onMessage(TimeIsUp.class, timeIsUp -> answer())
        .build();
  }

  private Behavior<Command> onReading(Device.Reading reading) {
    values.put(reading.deviceId(), reading.value());
    return heardOf(reading.deviceId());
  }

  private Behavior<Command> heardOf(String deviceId) {
    waitingFor.remove(deviceId);
    return waitingFor.isEmpty() ? answer() : this;
  }

  private Behavior<Command> answer() {
    replyTo.tell(new Answer(Map.copyOf(values), Set.copyOf(waitingFor)));
    return Behaviors.stopped();
  }
}
