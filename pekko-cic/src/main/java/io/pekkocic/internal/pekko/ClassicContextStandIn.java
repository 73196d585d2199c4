package io.pekkocic.internal.pekko;

import java.time.Duration;
import java.util.Comparator;
import java.util.Deque;
import org.apache.pekko.actor.ActorCell;
import org.apache.pekko.actor.ActorContext;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ActorSystemImpl;
import org.apache.pekko.actor.Cancellable;
import org.apache.pekko.actor.ChildRestartStats;
import org.apache.pekko.actor.ChildStats;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.dungeon.ChildrenContainer;
import org.apache.pekko.dispatch.Envelope;
import org.apache.pekko.dispatch.Mailbox;
import org.apache.pekko.dispatch.UnboundedDequeBasedMailbox;
import org.apache.pekko.dispatch.sysmsg.SystemMessage;
import org.apache.pekko.dispatch.sysmsg.Terminate;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.PartialFunction;
import scala.Tuple2;
import scala.collection.immutable.TreeMap;
import scala.concurrent.duration.FiniteDuration;
import scala.jdk.javaapi.CollectionConverters;
import scala.jdk.javaapi.DurationConverters;
import scala.math.Ordering$;
import scala.runtime.BoxedUnit;

/**
 * A classic actor context that sees every call with a lasting effect.
 *
 * <p>Pekko's {@code Stash} casts the context to {@code ActorCell}, so this is a second cell for the
 * same actor, which is never started. Several of a cell's methods are final. Those are seen through
 * the accessors by which they reach the cell's fields.
 */
public abstract class ClassicContextStandIn extends ActorCell {
  private final ActorCell real;
  private final UnboundedDequeBasedMailbox.MessageQueue unstashed =
      new UnboundedDequeBasedMailbox.MessageQueue();
  // False while the constructors of Pekko's traits set their fields.
  private final boolean constructed;
  private int selfStops;
  private boolean followsRealSender;

  /** {@code system} is what the actor gets from {@code getSystem}. */
  protected ClassicContextStandIn(ActorContext real, ActorSystem system) {
    this((ActorCell) real, (ActorSystemImpl) system);
  }

  private ClassicContextStandIn(ActorCell real, ActorSystemImpl system) {
    super(system, real.self(), real.props(), real.dispatcher(), real.parent());
    this.real = real;
    var unused = swapMailbox(real.dispatcher().createMailbox(this, (owner, its) -> unstashed));
    constructed = true;
  }

  protected abstract ActorRef onSpawn(Props props, @Nullable String name);

  /** Comes before the child is told to stop. */
  protected abstract void onStopChild(ActorRef child);

  /** Returns true to keep the actor from stopping. Then {@link #withdrawStop} must follow. */
  protected abstract boolean onStopSelf();

  protected abstract void onWatch(ActorRef other, @Nullable Object message);

  protected abstract void onUnwatch(ActorRef other);

  /** Comes with null when the timeout is cancelled. */
  protected abstract void onReceiveTimeout(@Nullable Duration timeout);

  protected abstract boolean showsChildren();

  @Override
  public abstract void become(PartialFunction<Object, BoxedUnit> behavior, boolean discardOld);

  @Override
  public abstract void unbecome();

  /** Returns the messages that have been unstashed, next first. They reach no real mailbox. */
  public final Deque<Envelope> unstashed() {
    return unstashed;
  }

  /** Sets the message that {@code sender} and {@code stash} refer to. */
  public final void setCurrent(@Nullable Envelope message) {
    currentMessage_$eq(message);
  }

  /** Makes {@code sender} refer to the message that the real cell is handling. */
  protected final void followRealSender() {
    followsRealSender = true;
  }

  @Override
  public final Envelope currentMessage() {
    return followsRealSender ? real.currentMessage() : super.currentMessage();
  }

  /**
   * Takes back the order to stop that {@code stop(self)} has queued. Others only push onto that
   * queue, and nobody but this thread takes from it.
   */
  public final void withdrawStop() {
    Mailbox mailbox = real.mailbox();
    while (selfStops > 0) {
      SystemMessage newer = null;
      SystemMessage order = mailbox.systemQueueGet();
      while (order != null && !(order instanceof Terminate)) {
        newer = order;
        order = order.next();
      }
      if (order == null) {
        selfStops = 0;
      } else if (newer != null) {
        newer.next_$eq(order.next());
        selfStops--;
      } else if (mailbox.systemQueuePut(order, order.next())) {
        selfStops--;
      }
    }
  }

  @Override
  public final ActorRef actorOf(Props props) {
    return onSpawn(props, null);
  }

  @Override
  public final ActorRef actorOf(Props props, String name) {
    ActorPath.validatePathElement(name);
    return onSpawn(props, name);
  }

  @Override
  public final ChildrenContainer childrenRefs() {
    return new ChildrenView(showsChildren() ? real.childrenRefs() : super.childrenRefs());
  }

  @Override
  public final Tuple2<scala.concurrent.duration.Duration, Cancellable>
      org$apache$pekko$actor$dungeon$ReceiveTimeout$$receiveTimeoutData() {
    return new Tuple2<>(real.receiveTimeout(), ActorCell.emptyCancellable());
  }

  @Override
  public final void org$apache$pekko$actor$dungeon$ReceiveTimeout$$receiveTimeoutData_$eq(
      Tuple2<scala.concurrent.duration.Duration, Cancellable> data) {
    if (constructed) {
      onReceiveTimeout(
          data._1() instanceof FiniteDuration timeout ? DurationConverters.toJava(timeout) : null);
    }
  }

  /** This cell's map of watches stays empty, so {@code watch} sets one with just the new entry. */
  @Override
  public final void org$apache$pekko$actor$dungeon$DeathWatch$$watching_$eq(
      scala.collection.immutable.Map<ActorRef, Option<Object>> watching) {
    if (constructed) {
      CollectionConverters.asJava(watching)
          .forEach((other, message) -> onWatch(other, message.isDefined() ? message.get() : null));
    } else {
      super.org$apache$pekko$actor$dungeon$DeathWatch$$watching_$eq(watching);
    }
  }

  /** All that {@code unwatch} does with an actor that is not watched is to remove it from this. */
  @Override
  public final scala.collection.immutable.Map<ActorRef, Option<Object>>
      org$apache$pekko$actor$dungeon$DeathWatch$$terminatedQueued() {
    // A sorted map shows its ordering the key that it is asked to remove.
    Comparator<ActorRef> spy =
        (removed, unusedKey) -> {
          onUnwatch(removed);
          return 0;
        };
    return new TreeMap<ActorRef, Option<Object>>(Ordering$.MODULE$.comparatorToOrdering(spy))
        .updated(self(), Option.empty());
  }

  /** Pekko needs this for an unstashed {@code Terminated} to pass the real mailbox again. */
  @Override
  public final void terminatedQueuedFor(ActorRef subject, Option<Object> message) {}

  @Override
  public final org.apache.pekko.actor.FunctionRef addFunctionRef(
      scala.Function2<ActorRef, Object, BoxedUnit> function, String name) {
    return real.addFunctionRef(function, name);
  }

  /** The real cell's children. Of this context's methods, only {@code stop} asks by reference. */
  private final class ChildrenView implements ChildrenContainer {
    private final ChildrenContainer children;

    ChildrenView(ChildrenContainer children) {
      this.children = children;
    }

    @Override
    public Option<ChildRestartStats> getByRef(ActorRef stopped) {
      if (stopped.equals(self())) {
        if (onStopSelf()) {
          selfStops++;
        }
      } else if (stopped.path().parent().equals(self().path())) {
        onStopChild(stopped);
      }
      return Option.empty();
    }

    @Override
    public Option<ChildStats> getByName(String name) {
      return children.getByName(name);
    }

    @Override
    public scala.collection.immutable.Iterable<ActorRef> children() {
      return children.children();
    }

    @Override
    public scala.collection.immutable.Iterable<ChildRestartStats> stats() {
      return children.stats();
    }

    @Override
    public ChildrenContainer add(String name, ChildRestartStats stats) {
      throw readOnly();
    }

    @Override
    public ChildrenContainer remove(ActorRef child) {
      throw readOnly();
    }

    @Override
    public ChildrenContainer shallDie(ActorRef child) {
      throw readOnly();
    }

    @Override
    public ChildrenContainer reserve(String name) {
      throw readOnly();
    }

    @Override
    public ChildrenContainer unreserve(String name) {
      throw readOnly();
    }
  }

  private static UnsupportedOperationException readOnly() {
    return new UnsupportedOperationException(
        "A member's children are made with its context's actorOf.");
  }
}
