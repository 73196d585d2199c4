package io.pekkocic.internal.cluster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.WireException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NodeKeeper;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.format.StoredRef;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.PoisonPill;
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
  private final Group group;
  private final NodeKeeper keeper;
  private final ActorRef self;
  private volatile @Nullable Epoch epoch;
  private volatile boolean leaving;
  // The epoch in which members last ran, which is the present one once that is active.
  private @Nullable Epoch lastActive;
  private Frame.@Nullable Recovered recovered;
  private long heardAt = Clock.now();
  private boolean warnedOfSilence;

  Node(
      ExtendedActorSystem system,
      Group group,
      NodeKeeper keeper,
      Entities entities,
      ActorRef self) {
    this.system = system;
    this.group = group;
    this.keeper = keeper;
    this.entities = entities;
    this.self = self;
  }

  /** Takes a packet, on any thread. */
  void received(ActorRef from, byte[] packet) {
    keeper.execute(() -> read(from, packet));
  }

  private void read(ActorRef from, byte[] packet) {
    if (Links.isOfKind(packet, Links.STORE_HEALTH)) {
      answered(StoreHealth.read(packet));
      return;
    }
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

  private void answered(StoreHealth health) {
    heardAt = Clock.now();
    warnedOfSilence = false;
    if (health.state() == StoreHealth.State.REFUSING) {
      CheckpointException refusal = reportStore("the store cannot be used", health);
      failCommits(refusal);
      keeper.refuse(refusal);
      return;
    }
    keeper.accept();
    if (health.state() == StoreHealth.State.FAILING) {
      reportStore("the store is failing, and will be tried again", health);
    }
  }

  private CheckpointException reportStore(String what, StoreHealth health) {
    group.report().countFailedCommit();
    return group.report().storeFailed(what, new CheckpointException(health.cause()));
  }

  private void failCommits(CheckpointException cause) {
    commits.forEach(commit -> commit.stored().completeExceptionally(cause));
    commits.clear();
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
          if (lastActive == null || keeper.isRefusing()) {
            mayGo();
          }
          ifActive(Epoch::leave);
        });
    return gone;
  }

  @Override
  public void restarts() {
    // Even if all that was done here is stored, work on other nodes may not be.
    if (lastActive != null && !lastActive.isHandedOver()) {
      group
          .report()
          .rolledBack("the cluster lost a node or its coordinator, and returned to its line");
      failCommits(
          new CheckpointException(
              "The cluster returned to its line before the work was stored. It may be lost."));
    }
    lastActive = epoch;
    keeper.accept();
    keeper.restart(leaving);
    // Taken up after this frame, when the epoch is active.
    keeper.execute(
        () -> {
          List<Commit> waiting = List.copyOf(commits);
          commits.clear();
          waiting.forEach(commit -> commit(commit.stored()));
          if (leaving) {
            ifActive(Epoch::leave);
          }
        });
  }

  @Override
  public void recovered(Frame.Recovered found) {
    // A coordinator repeats it in each of its epochs.
    if (!found.equals(recovered)) {
      recovered = found;
      group
          .report()
          .loaded(found.line(), found.members(), found.messages(), Duration.ofNanos(found.nanos()));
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
  public void inUse(String id, ActorPath actor) {
    entities.keepAwake(id, actor);
  }

  @Override
  public void failed() {
    ifActive(present -> present.tell(new Frame.Failed()));
  }

  @Override
  public void stuck(String id) {
    ifActive(present -> present.holdings().stuck(id));
  }

  @Override
  public void wantRound(long round) {
    ifActive(present -> present.wantRound(round));
  }

  @Override
  public void commit(CompletableFuture<Void> stored) {
    // Other nodes may be at work in the next round already, before this one has heard of it.
    long round = keeper.round() + 2;
    commits.add(new Commit(round, stored));
    wantRound(round);
  }

  @Override
  public long proceed(long now) {
    if (!warnedOfSilence
        && !leaving
        && now - heardAt > Clock.nanos(group.settings().claimTimeout())) {
      warnedOfSilence = true;
      group
          .report()
          .delayed(
              "no coordinator answers, so nothing is stored. It runs on the cluster's oldest node, which must be reachable and must call CheckpointedSharding.init too");
    }
    Epoch present = epoch;
    return present == null || present.proceed(now) ? IDLE_TICK : BUSY_TICK;
  }

  @Override
  public void close() {
    // The coordinator then goes on without this node, instead of waiting for it in every round.
    self.tell(PoisonPill.getInstance(), self);
    mayGo();
  }

  private void ifActive(Consumer<Epoch> action) {
    Epoch present = epoch;
    if (present != null && present.isActive()) {
      action.accept(present);
    }
  }
}
