package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.actor.shape.Anatomy;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedValue;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import scala.concurrent.ExecutionContext;
import scala.concurrent.ExecutionContextExecutor;

/**
 * The actor that pending things belong to.
 *
 * @param context Pekko's own, and not the stand-in that the user's code has
 * @param anatomy of the behavior as it is now
 */
public record Owner(
    MemberRecord member, ActorContext<Object> context, Tracker tracker, Supplier<Anatomy> anatomy) {

  static final ExecutionContextExecutor SAME_THREAD = ExecutionContext.fromExecutor(Runnable::run);

  Group group() {
    return Group.of(member);
  }

  ClassLoader classLoader() {
    return context.getSystem().dynamicAccess().classLoader();
  }

  SavedValue save(Object value) {
    return group().values().save(value, true);
  }

  /** For any thread. */
  void post(Due event) {
    context.getSelf().tell(event);
  }

  Cancellable postAfter(Duration delay, Due event) {
    return context.getSystem().scheduler().scheduleOnce(delay, () -> post(event), SAME_THREAD);
  }

  /** Returns the time left until a moment on the wall clock, which is how deadlines are stored. */
  static Duration until(long epochMillis) {
    return Duration.ofMillis(Math.max(0, epochMillis - System.currentTimeMillis()));
  }

  static long after(Duration delay) {
    return System.currentTimeMillis() + delay.toMillis();
  }
}
