package io.pekkocic.internal.classic;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.pekko.ClassicInternals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.apache.pekko.actor.Actor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Status;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.dispatch.Envelope;

/** Saves and restores the messages that a classic actor has put aside, each with its sender. */
final class StashedMessages {
  private static final String STASH = "stash";
  // Left over when the actor failed on one of them, and was resumed.
  private static final String UNSTASHED = "unstashed";

  // Which values stand for a message.
  private static final long MESSAGE = 0;
  private static final long MESSAGE_AND_SENDER = 1;
  private static final long TERMINATED_ACTOR = 2;

  private StashedMessages() {}

  static void save(Actor actor, ClassicContext context, List<Host.Part> into) {
    save(STASH, ClassicInternals.stashOf(actor), context, into);
    save(UNSTASHED, context.unstashed(), context, into);
  }

  private static void save(
      String name, Collection<Envelope> envelopes, ClassicContext context, List<Host.Part> into) {
    if (envelopes.isEmpty()) {
      return;
    }
    List<Long> kinds = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    for (Envelope envelope : envelopes) {
      Object message = ClassicSignal.standingFor(envelope.message());
      if (message instanceof Terminated terminated) {
        kinds.add(TERMINATED_ACTOR);
        values.add(Adapter.toTyped(terminated.actor()));
      } else if (envelope.sender().equals(context.system().deadLetters())) {
        kinds.add(MESSAGE);
        // The exception of an ask or a future cannot be stored. That the wait has failed can.
        values.add(message instanceof Status.Failure ? ClassicSignal.INTERRUPTED : message);
      } else {
        kinds.add(MESSAGE_AND_SENDER);
        values.add(message);
        values.add(Adapter.toTyped(envelope.sender()));
      }
    }
    into.add(new Host.Part(name, kinds, values));
  }

  static void restore(List<Host.Part> parts, Actor actor, ClassicContext context) {
    for (Host.Part part : parts) {
      if (part.name().equals(UNSTASHED)) {
        context.unstashed().addAll(read(part, context.system()));
      } else if (part.name().equals(STASH)
          && !ClassicInternals.refillStash(actor, read(part, context.system()))) {
        throw new CheckpointException(
            "It had %d stashed messages, and its class has no stash now. Give it one again."
                .formatted(part.numbers().size()));
      }
    }
  }

  private static List<Envelope> read(Host.Part part, ActorSystem system) {
    Iterator<Object> values = part.values().iterator();
    List<Envelope> envelopes = new ArrayList<>();
    for (long kind : part.numbers()) {
      Object first = values.next();
      if (kind == TERMINATED_ACTOR) {
        envelopes.add(
            Envelope.apply(ClassicInternals.terminated(classic(first)), classic(first), system));
      } else {
        ActorRef sender = kind == MESSAGE_AND_SENDER ? classic(values.next()) : ActorRef.noSender();
        envelopes.add(Envelope.apply(ClassicSignal.meantBy(first), sender, system));
      }
    }
    return envelopes;
  }

  private static ActorRef classic(Object typed) {
    return Adapter.toClassic((org.apache.pekko.actor.typed.ActorRef<?>) typed);
  }
}
