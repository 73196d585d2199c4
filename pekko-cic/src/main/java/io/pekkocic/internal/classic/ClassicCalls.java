package io.pekkocic.internal.classic;

import io.pekkocic.internal.actor.Host;
import io.pekkocic.internal.actor.MemberHandle;
import io.pekkocic.internal.actor.PlainRun;
import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.pekko.PekkoInternals;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Status;
import org.apache.pekko.pattern.Patterns;
import org.jspecify.annotations.Nullable;

/** What the public API does for a classic actor, whether it is a member or runs plain. */
public final class ClassicCalls {
  private ClassicCalls() {}

  public static MemberHandle handleOf(ActorContext context) {
    ClassicContext member = memberOrPlain(context);
    return member != null
        ? member.handle()
        : new PlainRun(context.self().path().toStringWithoutAddress());
  }

  /** Returns the classic view of a typed actor's context. */
  public static ActorContext toClassic(
      org.apache.pekko.actor.typed.javadsl.ActorContext<?> context) {
    return context instanceof Host.Context
        ? new TypedMembersContext(context)
        : PekkoInternals.classicOf(context);
  }

  public static void ask(ActorContext context, ActorRef target, Object message, Duration timeout) {
    Objects.requireNonNull(message, "message");
    ClassicContext member = memberOrPlain(context);
    if (member == null) {
      pipeToSelf(context, Patterns.ask(target, message, timeout));
    } else if (member.takesCalls()) {
      member.checkOwnWork("Checkpointed.ask");
      member
          .calls()
          .ask(
              target,
              timeout,
              ClassicCalls::toMessage,
              message,
              replyTo -> () -> target.tell(message, replyTo));
    }
  }

  public static void pipeToSelf(ActorContext context, CompletionStage<?> future) {
    ClassicContext member = memberOrPlain(context);
    if (member == null) {
      var unused = Patterns.pipe(future, context.dispatcher()).to(context.self());
    } else if (member.takesCalls()) {
      member.checkOwnWork("Checkpointed.pipeToSelf");
      member.calls().pipe(future, ClassicCalls::toMessage, future);
    }
  }

  /** A rehearsal asks for the message to store, in case a crash interrupts the wait. */
  private static @Nullable Object toMessage(@Nullable Object value, @Nullable Throwable failure) {
    if (failure == null) {
      return value;
    }
    return Rehearsal.isOnThisThread() ? ClassicSignal.INTERRUPTED : new Status.Failure(failure);
  }

  /** Returns null for an actor that runs plain. */
  private static @Nullable ClassicContext memberOrPlain(ActorContext context) {
    if (context instanceof ClassicContext member) {
      return member;
    }
    if (!ClassicMailbox.runsPlain(context.self(), context.system())) {
      throw new IllegalStateException(
          context.self().path()
              + " is no classic member. Put Checkpointed.props around its props.");
    }
    return null;
  }
}
