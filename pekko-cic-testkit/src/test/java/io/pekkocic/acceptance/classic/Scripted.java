package io.pekkocic.acceptance.classic;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActorWithStash;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.ReceiveTimeout;
import org.apache.pekko.actor.Status;
import org.apache.pekko.actor.SupervisorStrategy;
import org.apache.pekko.actor.Terminated;

/** A classic actor with a stash, which runs the test's code and notes what it is told. */
public final class Scripted extends AbstractActorWithStash {
  /**
   * What {@code preStart} does in each part. A child's arguments are stored, so it is looked up.
   */
  static final Map<String, Consumer<Scripted>> STARTS = new ConcurrentHashMap<>();

  /** The life-cycle hooks that have run, but for {@code preStart}. */
  static final Queue<String> HOOKS = new java.util.concurrent.ConcurrentLinkedQueue<>();

  /** Has the receiver send the text back to the sender. */
  record Echo(String text) {}

  /** Has the receiver pass an echo on. */
  record Forward(String text, ActorRef to) {}

  final String part;
  @Saved final List<String> notes = new ArrayList<>();
  @Saved final Map<String, ActorRef> refs = new HashMap<>();
  @Saved boolean stashing;
  @Saved Cancellable scheduled;
  SupervisorStrategy strategy = SupervisorStrategy.defaultStrategy();

  public Scripted(String part) {
    this.part = part;
  }

  static Props props(String part) {
    return Checkpointed.props(plain(part));
  }

  static Props plain(String part) {
    return Props.create(Scripted.class, () -> new Scripted(part));
  }

  @Override
  public void preStart() {
    STARTS.getOrDefault(part, nothing -> {}).accept(this);
  }

  @Override
  public void preRestart(Throwable reason, Optional<Object> message) throws Exception {
    HOOKS.add(part + " preRestart " + reason.getMessage());
    super.preRestart(reason, message);
  }

  @Override
  public void postRestart(Throwable reason) throws Exception {
    HOOKS.add(part + " postRestart " + reason.getMessage());
    super.postRestart(reason);
  }

  @Override
  public void postStop() throws Exception {
    HOOKS.add(part + " postStop");
    if (scheduled != null) {
      scheduled.cancel();
    }
    if (refs.containsKey("heir")) {
      refs.get("heir").tell("farewell", getSelf());
    }
    super.postStop();
  }

  @Override
  public SupervisorStrategy supervisorStrategy() {
    return strategy;
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(Run.class, run -> run.script().accept(this))
        .match(Object.class, () -> stashing, any -> stash())
        .match(Echo.class, echo -> getSender().tell(echo.text(), getSelf()))
        .match(Forward.class, it -> it.to().forward(new Echo(it.text()), getContext()))
        .matchEquals(
            "fail",
            text -> {
              throw new IllegalStateException("told to");
            })
        .match(String.class, notes::add)
        .match(
            Status.Failure.class, failure -> notes.add(failure.cause().getClass().getSimpleName()))
        .match(Terminated.class, end -> notes.add("ended " + nameOf(end.actor())))
        .match(ReceiveTimeout.class, timeout -> notes.add("timeout"))
        .build();
  }

  void release() {
    stashing = false;
    unstashAll();
  }

  ActorRef spawn(String name, Props props) {
    refs.put(name, getContext().actorOf(props, name));
    return refs.get(name);
  }

  /** Names an actor as the state does, which shows that the two references are equal. */
  private String nameOf(ActorRef actor) {
    return refs.keySet().stream()
        .filter(name -> refs.get(name).equals(actor))
        .findFirst()
        .orElse("a stranger");
  }
}
