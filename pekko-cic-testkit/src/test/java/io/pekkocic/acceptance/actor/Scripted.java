package io.pekkocic.acceptance.actor;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.apache.pekko.actor.typed.javadsl.TimerScheduler;
import org.apache.pekko.actor.typed.receptionist.Receptionist;

/** An actor that runs the test's code, and notes each text and each end that it is told of. */
public final class Scripted extends AbstractBehavior<Object> {
  /** What the start of each part does. A child's arguments are stored, so it is looked up. */
  public static final Map<String, Consumer<Scripted>> STARTS = new ConcurrentHashMap<>();

  /** Outside input, which is never stored. */
  public record Run(Function<Scripted, Behavior<Object>> script) {}

  public record Request(String text, ActorRef<String> replyTo) {}

  public record Stop() {}

  public final ActorContext<Object> context;
  public final TimerScheduler<Object> timers;
  public final StashBuffer<Object> stash;
  public final String part;

  @Saved public final List<String> notes = new ArrayList<>();
  @Saved public final Map<String, ActorRef<Object>> refs = new HashMap<>();
  @Saved public final List<Request> requests = new ArrayList<>();
  @Saved public Cancellable scheduled;
  @Saved public boolean stashing;

  /** Whatever the start of this instance wants to keep. */
  public Object unsaved;

  private Scripted(
      ActorContext<Object> context,
      TimerScheduler<Object> timers,
      StashBuffer<Object> stash,
      String part) {
    super(context);
    this.context = context;
    this.timers = timers;
    this.stash = stash;
    this.part = part;
    STARTS.getOrDefault(part, nothing -> {}).accept(this);
  }

  public static Behavior<Object> create(String part) {
    return Checkpointed.actor(plain(part));
  }

  public static Behavior<Object> plain(String part) {
    return Behaviors.setup(
        context ->
            Behaviors.withTimers(
                timers ->
                    Behaviors.withStash(10, stash -> new Scripted(context, timers, stash, part))));
  }

  @Override
  public Receive<Object> createReceive() {
    return newReceiveBuilder()
        .onMessage(Run.class, run -> run.script().apply(this))
        .onMessage(Stop.class, stop -> Behaviors.stopped())
        .onMessage(String.class, text -> stashing, text -> after(() -> stash.stash(text)))
        .onMessage(String.class, text -> after(() -> notes.add(text)))
        .onMessage(Request.class, request -> after(() -> requests.add(request)))
        .onMessage(Receptionist.Listing.class, listing -> after(() -> unsaved = listing))
        .onSignal(Terminated.class, end -> after(() -> notes.add("ended " + nameOf(end.getRef()))))
        .build();
  }

  /** Answers the requests so far with their texts and this suffix. */
  public void answer(String suffix) {
    requests.forEach(request -> request.replyTo().tell(request.text() + suffix));
    requests.clear();
  }

  /** Names an actor as the state does, which shows that the two references are equal. */
  private String nameOf(ActorRef<?> actor) {
    return refs.keySet().stream()
        .filter(name -> refs.get(name).equals(actor))
        .findFirst()
        .orElse("a stranger");
  }

  private Behavior<Object> after(Runnable action) {
    action.run();
    return this;
  }
}
