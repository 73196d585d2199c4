package io.pekkocic.internal.classic;

import com.typesafe.config.Config;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.PlainRun;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.pekko.ClassicInternals;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Kill;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.MailboxType;
import org.apache.pekko.dispatch.MessageQueue;
import org.apache.pekko.dispatch.UnboundedDequeBasedMailbox;
import org.apache.pekko.pattern.PromiseActorRef;
import org.slf4j.LoggerFactory;
import scala.Option;

/** The mailbox of {@code Checkpointed.props}. An actor that runs plain gets one of Pekko's. */
public final class ClassicMailbox implements MailboxType {
  static final String ID = "pekko.cic.classic-mailbox";

  private final Set<Class<?>> seenFromOutside = ConcurrentHashMap.newKeySet();

  /** Called by Pekko. */
  public ClassicMailbox(ActorSystem.Settings settings, Config config) {}

  static boolean runsPlain(ActorRef actor, ActorSystem system) {
    return ClassicInternals.isSynchronous(actor) || PlainRun.isChosen(Adapter.toTyped(system));
  }

  @Override
  public MessageQueue create(Option<ActorRef> owner, Option<ActorSystem> system) {
    if (owner.isEmpty() || system.isEmpty()) {
      throw new CheckpointException(
          "Members cannot share a mailbox. Use a dispatcher or a pool that is not balancing.");
    }
    if (runsPlain(owner.get(), system.get())) {
      return new UnboundedDequeBasedMailbox.MessageQueue();
    }
    StampingQueue queue = StampingQueue.create(owner.get(), system.get());
    queue.translateWith(sent -> onArrival(sent, owner.get()));
    return queue;
  }

  private Envelope onArrival(Envelope sent, ActorRef receiver) {
    Object message = sent.message();
    if (CurrentMember.ofThisThread().sender() == null) {
      warnIfPiped(message.getClass(), receiver);
    } else if (sent.sender() instanceof PromiseActorRef) {
      refuseIfAsking(sent, receiver);
    }
    // Pekko would act on these itself, at once and for good.
    return message instanceof PoisonPill || message instanceof Kill
        ? sent.copy(ClassicSignal.standingFor(message), sent.sender())
        : sent;
  }

  private static void refuseIfAsking(Envelope sent, ActorRef receiver) {
    ClassicContext asker = ClassicContext.ofThisThread();
    if (asker != null
        && !sent.sender().equals(asker.sender())
        && ClassicInternals.isAsking(sent)
        && asker.calls().isInGroup(Adapter.toTyped(receiver))) {
      asker
          .calls()
          .refuse(
              "cannot ask another member",
              "The future of Patterns.ask would be gone after a crash, and its answer with it. Write Checkpointed.ask(getContext(), target, message, timeout), and handle the answer or a Status.Failure as a message.");
    }
  }

  /** Nothing shows who set up a pipe. If it was an outsider, all is as it should be. */
  private void warnIfPiped(Class<?> type, ActorRef receiver) {
    if (!seenFromOutside.contains(type)
        && seenFromOutside.add(type)
        && ClassicInternals.isPiping()) {
      LoggerFactory.getLogger("io.pekkocic")
          .warn(
              "{} gets a {} through Patterns.pipe, which a crash can lose. If it waits for that itself, write Checkpointed.pipeToSelf(getContext(), future).",
              receiver.path(),
              type.getName());
    }
  }
}
