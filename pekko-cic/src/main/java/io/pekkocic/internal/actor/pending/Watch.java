package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.roster.SpawnRecord;
import io.pekkocic.internal.settings.Clock;
import java.time.Duration;
import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/**
 * A watch on an actor in this JVM, or on a remote one that is no member. A member's actor may stop
 * and be spawned again in a rollback, so its end is reported only if the member has really ended.
 */
final class Watch extends Pending {
  static final String KIND = "watch";
  private static final long LONGEST_PAUSE_MILLIS = 200;

  record Key(ActorRef<?> target) {}

  private final @Nullable Object message;
  private ActorRef<?> target;
  private org.apache.pekko.actor.@Nullable ActorRef watched;
  private @Nullable MemberRecord member;
  private long incarnation;
  private boolean loaded;
  private boolean endedInLine;
  private @Nullable Terminated seen;
  private long pauseMillis;

  Watch(ActorRef<?> target, @Nullable Object message) {
    this.target = target;
    this.message = message;
  }

  static Watch load(SavedContext.Item item, List<Object> values) {
    Watch watch = new Watch((ActorRef<?>) values.get(0), values.size() > 1 ? values.get(1) : null);
    watch.incarnation = item.numbers().get(1);
    watch.loaded = true;
    return watch;
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    List<SavedValue> values =
        message == null
            ? List.of(owner.save(target))
            : List.of(owner.save(target), owner.save(message));
    return item(KIND, "", values, incarnation);
  }

  /** Notes which life of the member is watched, once a line would know that. True if it is new. */
  boolean learnIncarnation(Owner owner) {
    MemberRecord known = incarnation == 0 ? memberOf(owner) : null;
    Endpoint actor = known == null ? null : known.endpoint();
    if (known == null || actor == null || !ActorEndpoint.refOf(actor).equals(watched)) {
      return false;
    }
    incarnation = known.settledIncarnation();
    if (incarnation != 0) {
      changed();
    }
    return incarnation != 0;
  }

  @Override
  @Nullable Object message() {
    return message;
  }

  boolean isOn(ActorRef<?> actor) {
    return Adapter.toClassic(actor).equals(watched);
  }

  /** Takes the reference that the restored state has for the same actor. */
  void retarget(Owner owner, ActorRef<?> restored) {
    if (!restored.equals(target) && memberOf(owner) == null) {
      watched = null;
      seen = null;
    }
    target = restored;
    // The next checkpoint must hold this very reference, as it does for the state.
    changed();
  }

  @Override
  Object key() {
    return new Key(target);
  }

  @Override
  void arm(Owner owner) {
    if (watched == null) {
      watched = VirtualRef.actorBehind(Adapter.toClassic(target));
    }
    endedInLine |= loaded && hasLivedAgain(owner);
    loaded = false;
    if (VirtualRef.receiverOf(watched) != null || endedInLine) {
      owner.post(new Due(this));
    } else {
      owner.context().watch(Adapter.toTyped(watched));
    }
  }

  @Override
  void disarm(Owner owner) {
    release();
    if (watched != null) {
      owner.context().unwatch(Adapter.toTyped(watched));
    }
  }

  /** Comes when the watched actor has stopped, or there is none. */
  @Override
  Outcome fire(Owner owner, @Nullable Object signal) {
    if (seen == null && signal instanceof Terminated terminated) {
      seen = terminated;
    }
    if (seen == null && !endedInLine && watched != null && VirtualRef.receiverOf(watched) == null) {
      return Outcome.NOT_YET; // A reminder from before the actor was found.
    }
    IntervalWork work = owner.tracker().work();
    // With no work under way, it is a supervisor that waits for children to stop.
    if (work != null && !hasEnded(owner, work)) {
      return Outcome.NOT_YET;
    }
    if (message != null) {
      return Outcome.last(message);
    }
    return Outcome.last(
        seen != null && seen.getRef().equals(target)
            ? seen
            : new Terminated(target.unsafeUpcast().narrow()));
  }

  private boolean hasEnded(Owner owner, IntervalWork work) {
    if (watched != null && RunningActors.mayStopWithAll(owner.context().getSystem(), watched)) {
      return !lookAgain(owner);
    }
    if (RunningActors.areAllStopping(owner.context().getSystem())) {
      return false; // It will be back in the next run, as this actor will.
    }
    MemberRecord known = memberOf(owner);
    if (known == null) {
      return hasOutsiderEnded(owner);
    }
    Interval dismissal = known.dismissal();
    if (dismissal != null) {
      // Should the stop be undone, so is the work that has heard of it.
      work.needs(dismissal);
      return true;
    }
    if (known.isDropped() || endedInLine) {
      return true;
    }
    Endpoint actor = known.endpoint();
    if (actor != null && !actor.isStopped() && !ActorEndpoint.refOf(actor).equals(watched)) {
      SpawnRecord birth = actor.birth();
      return birth == null
          || birth.letter() != null
          || !watchInstead(owner, ActorEndpoint.refOf(actor));
    }
    return !(known.hasOrAwaitsActor() || known.promised() != null) || !lookAgain(owner);
  }

  private boolean hasOutsiderEnded(Owner owner) {
    if (watched == null || VirtualRef.receiverOf(watched) == null) {
      return true;
    }
    org.apache.pekko.actor.ActorRef actor = VirtualRef.actorBehind(watched);
    if (VirtualRef.receiverOf(actor) == null) {
      return !watchInstead(owner, actor);
    }
    return Clock.now() >= owner.group().recoveryEndsAt() || !lookAgain(owner);
  }

  private boolean watchInstead(Owner owner, org.apache.pekko.actor.ActorRef actor) {
    watched = actor;
    seen = null;
    arm(owner);
    return true;
  }

  private boolean lookAgain(Owner owner) {
    pauseMillis = Math.min(2 * pauseMillis + 1, LONGEST_PAUSE_MILLIS);
    scheduled(owner.postAfter(Duration.ofMillis(pauseMillis), new Due(this)));
    return true;
  }

  /** Tells whether the life that was watched had ended in the stored line. */
  private boolean hasLivedAgain(Owner owner) {
    MemberRecord known = memberOf(owner);
    SavedContext context = known == null ? null : known.latest().saved().context();
    return known != null
        && (known.hasStoppedItself()
            || (incarnation != 0 && context != null && context.incarnation() != incarnation));
  }

  private @Nullable MemberRecord memberOf(Owner owner) {
    if (member == null) {
      member = owner.group().memberAt(Adapter.toClassic(target));
    }
    return member;
  }

  /** A member is the same in every run, and any other actor is a new one. */
  @Override
  String standingName(Owner owner) {
    return memberOf(owner) != null ? nameIfMember() : nameIfMember() + "#" + target.path().uid();
  }

  /** For a start, in which the target may not have shown yet what it is. */
  String nameIfMember() {
    return KIND + " " + target.path().toStringWithoutAddress();
  }
}
