package io.pekkocic.internal.cluster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.keeper.Clock;
import io.pekkocic.internal.keeper.Group;
import io.pekkocic.internal.keeper.NodeKeeper;
import io.pekkocic.internal.keeper.Peers;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.StoredRef;
import io.pekkocic.internal.wire.Frame;
import io.pekkocic.internal.wire.WireException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.MemberStatus;
import org.jspecify.annotations.Nullable;

/** This node in its group, from epoch to epoch. Its state belongs to the keeper's thread. */
final class Node implements Peers, Epoch.Listener {
  private static final long BUSY_TICK = 2 * Clock.MILLISECOND;
  private static final long IDLE_TICK = 250 * Clock.MILLISECOND;

  private record Commit(long round, CompletableFuture<Void> stored) {}

  private final ExtendedActorSystem system;
  private final Entities entities;
  private final CompletableFuture<Done> gone = new CompletableFuture<>();
  private final List<Commit> commits = new ArrayList<>();
  private Group group;
  private NodeKeeper keeper;
  private ActorRef self;
  private volatile @Nullable Epoch epoch;
  private volatile boolean leaving;

  @SuppressWarnings("NullAway.Init") // The group needs its node first, and then attaches itself.
  Node(ExtendedActorSystem system, Entities entities) {
    this.system = system;
    this.entities = entities;
  }

  /** Completes the node, before the keeper's thread starts. */
  void attach(Group group, NodeKeeper keeper, Supplier<ActorRef> inbox) {
    this.group = group;
    this.keeper = keeper;
    self = inbox.get();
    entities.setInbox(self);
  }

  /** Takes a packet, on any thread. */
  void received(ActorRef from, byte[] packet) {
    keeper.execute(() -> read(from, packet));
  }

  private void read(ActorRef from, byte[] packet) {
    boolean fromCoordinator = Links.isOfKind(packet, Links.WITH_COORDINATOR);
    Epoch present = epoch;
    if (fromCoordinator && (present == null || Links.epochOf(packet) > present.number())) {
      keeper.pauseForGood();
      keeper.startRound();
      present = new Epoch(Links.epochOf(packet), from, self, group, keeper, entities, system, this);
      epoch = present;
    }
    if (present != null && (fromCoordinator || Links.isOfKind(packet, Links.BETWEEN_NODES))) {
      try {
        present.received(from, packet);
      } catch (WireException e) {
        group.report().storeFailed("a packet from " + from.path().address() + " is unreadable", e);
      }
    }
  }

  boolean isLeaving() {
    return leaving;
  }

  /** Hands this node's members back, and completes when nothing here would be lost. */
  CompletionStage<Done> leave() {
    leaving = true;
    MemberStatus status = Cluster.get(system).selfMember().status();
    if (status.equals(MemberStatus.down()) || status.equals(MemberStatus.removed())) {
      // The others go on from the line without this node, whatever it does.
      mayGo();
    }
    keeper.execute(
        () -> {
          keeper.pauseForGood();
          Epoch present = epoch;
          if (present == null) {
            mayGo();
          }
          ifActive(Epoch::leave);
        });
    return gone;
  }

  @Override
  public void restarts() {
    if (!keeper.isAllStored()) {
      CheckpointException lost =
          new CheckpointException(
              "The cluster returned to its line before the work was stored. It may be lost.");
      commits.forEach(commit -> commit.stored().completeExceptionally(lost));
      commits.clear();
    }
    keeper.restart(leaving);
    // Taken up after this frame, when the epoch is active.
    keeper.execute(
        () -> {
          List<Commit> waiting = List.copyOf(commits);
          commits.clear();
          waiting.forEach(commit -> commit(commit.stored()));
        });
    if (leaving) {
      keeper.execute(() -> ifActive(Epoch::leave));
    }
  }

  @Override
  public void stored(long round, Frame.Stored line) {
    List<CompletableFuture<Void>> done = new ArrayList<>();
    commits.removeIf(commit -> commit.round() <= round && done.add(commit.stored()));
    keeper.stored(
        round,
        new LineStore.Receipt(line.line(), line.bytes()),
        Duration.ofNanos(line.nanos()),
        done);
  }

  @Override
  public void mayGo() {
    gone.complete(Done.getInstance());
  }

  @Override
  public @Nullable StoredRef addressOf(ActorPath path) {
    return entities.addressOf(path);
  }

  @Override
  public int processOf(String id) {
    Epoch present = epoch;
    return present == null ? 0 : present.processOf(id);
  }

  @Override
  public void post(String to, Letter letter, long round) {
    keeper.execute(() -> ifActive(present -> present.route(to, letter, round)));
  }

  @Override
  public void arrived(String id) {
    ifActive(present -> present.holdings().arrived(id));
  }

  @Override
  public void left(String id) {
    ifActive(present -> present.holdings().review(id));
  }

  @Override
  public void failed() {
    ifActive(present -> present.tell(new Frame.Failed()));
  }

  @Override
  public void wantRound(long round) {
    ifActive(present -> present.wantRound(round));
  }

  @Override
  public void commit(CompletableFuture<Void> stored) {
    commits.add(new Commit(keeper.round() + 1, stored));
    wantRound(keeper.round() + 1);
  }

  @Override
  public long proceed(long now) {
    Epoch present = epoch;
    return present == null || present.proceed(now) ? IDLE_TICK : BUSY_TICK;
  }

  private void ifActive(Consumer<Epoch> action) {
    Epoch present = epoch;
    if (present != null && present.isActive()) {
      action.accept(present);
    }
  }
}
