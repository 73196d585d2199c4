package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.PacketKind;
import io.pekkocic.internal.cluster.wire.WireException;
import io.pekkocic.internal.group.Group;
import java.time.Duration;
import java.util.Optional;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorIdentity;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.ClusterEvent;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.UniqueAddress;
import org.jspecify.annotations.Nullable;

/**
 * A node's address. It greets the coordinator again and again, however busy the keeper is, and runs
 * the coordinator when that is this node's turn.
 */
final class NodeInbox extends AbstractActorWithTimers {
  private static final Duration TICK = Duration.ofMillis(100);
  private static final int TICKS_UNTIL_SILENT = 2;

  /** The first message. Until it has come, packets are dropped. */
  record Open(Group group, Node node, ClusterNetwork network, Optional<String> role)
      implements NoSerializationVerificationNeeded {}

  private enum Tick implements NoSerializationVerificationNeeded {
    NOW
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(Open.class, open -> getContext().become(new Opened(open).receive()))
        .build();
  }

  private final class Opened {
    private final Open open;
    private final Cluster cluster = Cluster.get(getContext().getSystem());
    private final Election election;
    private @Nullable ActorRef coordinator;
    private Optional<ActorRef> greeted = Optional.empty();
    private int unanswered;
    // How often in a row the greeted node has shown that it is there, and not answered.
    private long ignored;

    Opened(Open open) {
      this.open = open;
      election = new Election(open.role(), this::lookFor);
      getTimers().startTimerWithFixedDelay(Tick.NOW, Tick.NOW, TICK);
      cluster.subscribe(
          getSelf(), ClusterEvent.initialStateAsEvents(), ClusterEvent.MemberRemoved.class);
    }

    Receive receive() {
      return receiveBuilder()
          .match(byte[].class, this::read)
          .match(ActorIdentity.class, this::identified)
          .matchEquals(Tick.NOW, tick -> greet())
          .match(ClusterEvent.MemberRemoved.class, removed -> open.network().forgetNodes())
          .build();
    }

    private void read(byte[] packet) {
      switch (PacketKind.of(packet)) {
        case BETWEEN_NODES, FROM_COORDINATOR -> open.node().received(packet);
        case TO_COORDINATOR -> toCoordinator(packet);
        case HELLO, ANSWER -> readGreeting(packet);
        case UNKNOWN -> {}
      }
    }

    private void readGreeting(byte[] packet) {
      if (PacketKind.of(packet) == PacketKind.ANSWER) {
        unanswered = 0;
        ignored = 0;
      }
      try {
        Greeting greeting = Greeting.read(packet);
        if (greeting instanceof Greeting.Answer answer) {
          open.node().answered(answer);
        } else {
          toCoordinator(new CoordinatorActor.Greeted((Greeting.Hello) greeting));
        }
      } catch (WireException e) {
        if (PacketKind.of(packet) == PacketKind.HELLO) {
          // It is the other node that cannot take part, and has to say so.
          getSender().tell(Greeting.versionsOnly(), getSelf());
        } else {
          cannotJoin(e);
        }
      }
    }

    private void toCoordinator(Object message) {
      if (coordinator != null) {
        coordinator.tell(message, getSelf());
      }
    }

    private void lookFor(UniqueAddress node) {
      getContext()
          .actorSelection(getSelf().path().toStringWithAddress(node.address()))
          .tell(new Identify(node.longUid()), getSelf());
    }

    /** Entities that have been knocked at answer in the same way, with no number. */
    private void identified(ActorIdentity identity) {
      if (identity.correlationId() instanceof Long uid) {
        election.found(uid, identity.getActorRef(), members());
        boolean ignores = greeted.isPresent() && greeted.equals(identity.getActorRef());
        if (ignores
            && TICK.multipliedBy(++ignored).compareTo(open.group().settings().claimTimeout()) > 0) {
          cannotJoin(WireException.otherVersion(1));
        }
      }
    }

    private void cannotJoin(WireException cause) {
      open.group().report().storeFailed("this node cannot join the group", cause);
    }

    private void greet() {
      greeted = election.tick(members(), unanswered++ < TICKS_UNTIL_SILENT);
      boolean ownTurn = greeted.equals(Optional.of(getSelf()));
      if (ownTurn && coordinator == null) {
        Props props =
            Props.create(
                CoordinatorActor.class, () -> new CoordinatorActor(open.group(), open.network()));
        coordinator = getContext().actorOf(props.withDispatcher(getContext().props().dispatcher()));
      } else if (!ownTurn && coordinator != null) {
        getContext().stop(coordinator);
        coordinator = null;
      }
      greeted.ifPresent(inbox -> inbox.tell(open.node().keeper().hello(), getSelf()));
    }

    private Iterable<Member> members() {
      return cluster.state().getMembers();
    }
  }
}
