package io.pekkocic.internal.pekko;

import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorInitializationException$;
import org.apache.pekko.actor.ActorKilledException;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorRefWithCell;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.StashSupport;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.pattern.PromiseActorRef;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** What classic members need of Pekko that its public API does not give. */
public final class ClassicInternals {
  private static final String CALLING_THREAD = "pekko.test.calling-thread-dispatcher";
  private static final int FRAMES_UP_TO_SENDER = 24;

  private ClassicInternals() {}

  /** Runs an actor's constructor, which takes its context from a thread-local of Pekko's. */
  public static <A extends Actor> A construct(ActorContext context, Supplier<A> constructor) {
    var before = ActorCell.contextStack().get();
    ActorCell.contextStack().set(before.$colon$colon(context));
    try {
      return constructor.get();
    } finally {
      ActorCell.contextStack().set(before);
    }
  }

  /** Returns the context of the actor that Pekko is about to construct on this thread. */
  public static ActorContext contextUnderConstruction() {
    return ActorCell.contextStack().get().head();
  }

  public static Actor newActor(Props props) {
    return props.newActor();
  }

  /** Returns the instance behind a local reference, for the actor's own thread. */
  public static @Nullable Actor instanceOf(ActorRef actor) {
    return actor instanceof ActorRefWithCell local && local.underlying() instanceof ActorCell cell
        ? cell.actor()
        : null;
  }

  public static @Nullable Props propsOf(ActorRef actor) {
    return actor instanceof ActorRefWithCell local ? local.underlying().props() : null;
  }

  public static MessageQueue queueOf(ActorContext context) {
    return ((ActorCell) context).mailbox().messageQueue();
  }

  /** Tells whether a test runs the actor on its own thread, as a {@code TestActorRef} does. */
  public static boolean isSynchronous(ActorRef actor) {
    var cell = ((ActorRefWithCell) actor).underlying();
    return CALLING_THREAD.equals(
        cell instanceof ActorCell started ? started.dispatcher().id() : cell.props().dispatcher());
  }

  public static Terminated terminated(ActorRef actor) {
    return new Terminated(actor, true, false);
  }

  public static RuntimeException killed() {
    return new ActorKilledException("Kill");
  }

  /** Returns the exception by which a supervisor knows a failed start, and by default gives up. */
  public static RuntimeException failedStart(ActorRef actor, Throwable cause) {
    return ActorInitializationException$.MODULE$.apply(actor, "exception during creation", cause);
  }

  /** Tells whether the send in progress is the request of {@code Patterns.ask}. */
  public static boolean isAsking(Envelope sent) {
    return sent.sender() instanceof PromiseActorRef
        && isCalledFrom("org.apache.pekko.pattern.AskableActor");
  }

  /** Tells whether the send in progress is that of {@code Patterns.pipe}. */
  public static boolean isPiping() {
    return isCalledFrom("org.apache.pekko.pattern.PipeToSupport");
  }

  private static boolean isCalledFrom(String classPrefix) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(FRAMES_UP_TO_SENDER)
                    .anyMatch(frame -> frame.getClassName().startsWith(classPrefix)));
  }

  public static List<Envelope> stashOf(Actor actor) {
    return actor instanceof StashSupport stash
        ? CollectionConverters.asJava(stash.org$apache$pekko$actor$StashSupport$$theStash())
        : List.of();
  }

  /** Puts messages in an actor's stash. Returns false if it has none. */
  public static boolean refillStash(Actor actor, List<Envelope> messages) {
    if (actor instanceof StashSupport stash) {
      stash.prepend(CollectionConverters.asScala(messages).toList());
    }
    return actor instanceof StashSupport;
  }
}
