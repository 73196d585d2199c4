package io.pekkocic.internal.group;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import java.util.concurrent.locks.LockSupport;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.jspecify.annotations.Nullable;

/** An endpoint whose actor is one of Pekko's. Outside simulations, all are. */
public class ActorEndpoint extends Endpoint {
  /** Gets the actor scheduled; the mailbox drops it. */
  protected enum Nudge implements DeadLetterSuppression, NoSerializationVerificationNeeded {
    INSTANCE
  }

  private static final long LONGEST_LEAVING = 5_000 * Clock.MILLISECOND;

  private final ActorRef ref;
  private final Directory directory;
  private volatile boolean adapterWanted;
  private volatile @Nullable ActorRef adapter;

  protected ActorEndpoint(ActorRef ref, Directory directory, Letter first) {
    super(first);
    this.ref = ref;
    this.directory = directory;
  }

  public static ActorRef refOf(Endpoint endpoint) {
    return ((ActorEndpoint) endpoint).ref;
  }

  public final ActorRef ref() {
    return ref;
  }

  @Override
  public final String address() {
    return ref.path().toString();
  }

  @Override
  public final void wake() {
    if (!isStopped()) {
      ref.tell(Nudge.INSTANCE, ActorRef.noSender());
    }
  }

  @Override
  protected final boolean isTerminated() {
    return PekkoInternals.isTerminated(ref);
  }

  @Override
  protected final void awaitLeaving() {
    long deadline = Clock.now() + LONGEST_LEAVING;
    while (!isStopped() && isTerminated() && Clock.now() < deadline) {
      LockSupport.parkNanos(Clock.MILLISECOND / 10);
    }
  }

  protected final void register() {
    directory.add(this);
  }

  @Override
  public final void unregister() {
    directory.remove(this);
  }

  @Override
  protected final void mailCameWhileStarting() {
    directory.noteMailWhileStarting(this);
  }

  @Override
  protected final void roleChanged(boolean wasOutsider) {
    if (wasOutsider) {
      register();
    } else if (isOutsider()) {
      unregister();
    }
    directory.noteStarted(this);
  }

  @Override
  protected final void retire(MemberRecord member) {
    directory.retire(this, member);
  }

  /** Returns the actor's message adapter, or asks the actor to make it known and returns null. */
  final @Nullable ActorRef adapter() {
    if (adapter == null && !adapterWanted) {
      adapterWanted = true;
      nudge();
    }
    return adapter;
  }

  public final boolean owesAdapter() {
    return adapterWanted && adapter == null;
  }

  public final void setAdapter(ActorRef adapter) {
    this.adapter = adapter;
  }
}
