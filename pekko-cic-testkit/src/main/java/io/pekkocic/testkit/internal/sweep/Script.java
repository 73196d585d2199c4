package io.pekkocic.testkit.internal.sweep;

import io.pekkocic.internal.mailbox.Rehearsal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.Mailboxes;
import org.jspecify.annotations.Nullable;

/** One reading of a scenario: its actors are spawned, and what it tells them is kept for later. */
public final class Script {
  /** One line of the scenario. */
  sealed interface Step {}

  record Tell(org.apache.pekko.actor.ActorRef receiver, Envelope envelope) implements Step {}

  record Wait(Duration time) implements Step {}

  /** A message that a probe has got. */
  record Heard(String probe, Value message) {}

  private final ActorTestKit actors;
  private final List<Step> steps = new ArrayList<>();
  private final Set<String> probes = ConcurrentHashMap.newKeySet();
  private final Queue<Heard> heard = new ConcurrentLinkedQueue<>();
  private @Nullable Rehearsal reading;
  private int unnamed;

  Script(ActorTestKit actors) {
    this.actors = actors;
  }

  void read(Consumer<Script> scenario) {
    // A reference that Checkpointed.member has stored leads to the probe of the earlier system.
    ActorRef<DeadLetter> strays =
        actors.spawn(listener(this::hearStray), "dead-letters-for-probes");
    system()
        .classicSystem()
        .getEventStream()
        .subscribe(Adapter.toClassic(strays), DeadLetter.class);
    keepTells();
    try {
      scenario.accept(this);
    } finally {
      passTells();
    }
  }

  private void keepTells() {
    reading = Rehearsal.begin((receiver, envelope) -> steps.add(new Tell(receiver, envelope)));
  }

  private void passTells() {
    checkReading().close();
    reading = null;
  }

  private Rehearsal checkReading() {
    if (reading == null || !Rehearsal.isOnThisThread()) {
      throw new IllegalStateException(
          "Use the scenario only in the function that was given it, and on that thread.");
    }
    return reading;
  }

  public ActorSystem<Void> system() {
    return actors.system();
  }

  public <T> ActorRef<T> spawn(Behavior<T> behavior, String name) {
    passTells();
    try {
      return actors.spawn(behavior, name);
    } finally {
      keepTells();
    }
  }

  /** Creates a classic actor below a plain parent, since a typed system's guardian cannot. */
  public org.apache.pekko.actor.ActorRef actorOf(Props props, String name) {
    // Only the stamping mailbox keeps back what the scenario tells.
    Props stamped =
        props.mailbox().equals(Mailboxes.DefaultMailboxId())
            ? props.withMailbox("pekko.cic.mailbox")
            : props;
    CompletableFuture<org.apache.pekko.actor.ActorRef> child = new CompletableFuture<>();
    spawn(
        Behaviors.setup(
            context -> {
              child.completeAsync(
                  () -> Adapter.actorOf(context, stamped, "classic"), Runnable::run);
              return Behaviors.empty();
            }),
        name);
    return child.join();
  }

  /** Returns a name that is the same in each reading. */
  public String nextName(String kind) {
    return kind + "-" + ++unnamed;
  }

  public <M> ActorRef<M> probe(String name) {
    probes.add(name);
    return spawn(listener(message -> hear(name, message)), name);
  }

  public void timePasses(Duration time) {
    checkReading();
    if (time.isNegative()) {
      throw new IllegalArgumentException(
          "Time cannot pass by " + time + ". Give a positive duration.");
    }
    steps.add(new Wait(time));
  }

  private static <M> Behavior<M> listener(Consumer<M> action) {
    return Behaviors.receiveMessage(
        message -> {
          action.accept(message);
          return Behaviors.same();
        });
  }

  private void hear(String probe, Object message) {
    String place = "the " + Values.nameOf(message.getClass()) + " that " + probe + " gets";
    heard.add(new Heard(probe, Values.of(place, message)));
  }

  private void hearStray(DeadLetter letter) {
    ActorPath path = letter.recipient().path();
    if (path.toStringWithoutAddress().equals("/user/" + path.name())
        && probes.contains(path.name())) {
      hear(path.name(), letter.message());
    }
  }

  List<Step> steps() {
    return steps;
  }

  /** Returns the next message that a probe has got, if there is one. */
  @Nullable Heard takeHeard() {
    return heard.poll();
  }
}
