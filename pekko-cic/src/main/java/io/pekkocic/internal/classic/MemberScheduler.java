package io.pekkocic.internal.classic;

import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.pekko.ClassicTimersStandIn;
import io.pekkocic.internal.pekko.SchedulerStandIn;
import io.pekkocic.internal.pekko.SystemStandIn;
import org.apache.pekko.actor.AbstractExtensionId;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Extension;
import org.apache.pekko.actor.Scheduler;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** The scheduler that classic members get. What they schedule goes into their checkpoints. */
final class MemberScheduler extends SchedulerStandIn {
  private static final AbstractExtensionId<Shared> SHARED =
      new AbstractExtensionId<>() {
        @Override
        public Shared createExtension(ExtendedActorSystem system) {
          return new Shared(SystemStandIn.of(system, new MemberScheduler(system.scheduler())));
        }
      };

  private record Shared(ActorSystem system) implements Extension {}

  private MemberScheduler(Scheduler real) {
    super(real);
  }

  /** Returns the system as its classic members see it, with this scheduler. */
  static ActorSystem systemFor(ActorSystem real) {
    return SHARED.get(real).system();
  }

  @Override
  protected @Nullable Cancellable onSchedule(
      Timing timing, ActorRef receiver, Object message, @Nullable ActorRef sender) {
    if (Rehearsal.swallowsSend()) {
      return Cancellable.alreadyCancelled();
    }
    ClassicContext member = ClassicContext.ofThisThread();
    if (member == null) {
      return null;
    }
    if (!member.takesCalls()) {
      return Cancellable.alreadyCancelled();
    }
    Object key = ClassicTimersStandIn.keyOf(message);
    if (key != null) {
      member.onEarlyTimer(key, timing);
      return Cancellable.alreadyCancelled();
    }
    Object storable = ClassicSignal.standingFor(message);
    boolean known = storable == message ? isUsers(receiver, member) : MemberProps.made(receiver);
    return known
        ? member
            .calls()
            .schedule(
                timing.first(), timing.interval(), Adapter.toTyped(receiver), storable, sender)
        : null;
  }

  /** What goes to a system actor is the business of some extension that the member has called. */
  private static boolean isUsers(ActorRef receiver, ClassicContext member) {
    return receiver.path().toStringWithoutAddress().startsWith("/user")
        || member.calls().isInGroup(Adapter.toTyped(receiver));
  }
}
