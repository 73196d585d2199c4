package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.coordinator.Coordinator;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.StoreHealth;
import io.pekkocic.internal.cluster.wire.WireException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.SharedLineStore;
import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.DeadLetterSuppression;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.actor.typed.javadsl.Receive;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.UniqueAddress;
import org.jspecify.annotations.Nullable;

/**
 * Claims the store, and runs a {@link Coordinator} on it, with a thread for the calls that block.
 */
final class CoordinatorActor extends AbstractActorWithTimers implements Coordinator.Services {
  private static final Duration TICK = Duration.ofMillis(10);
  private static final Duration RETRY = Duration.ofMillis(200);
  private static final long HANGS_AFTER = 8_000 * Clock.MILLISECOND;
  private static final StoreHealth HANGING =
      new StoreHealth(StoreHealth.State.FAILING, "It does not answer a write.");

  record Greeted(Greeting.Hello hello)
      implements NoSerializationVerificationNeeded, DeadLetterSuppression {}

  /** Something to do, unless the store that it is for has been closed. */
  private record Task(SharedLineStore store, Runnable task)
      implements NoSerializationVerificationNeeded, DeadLetterSuppression {}

  private enum Tick implements NoSerializationVerificationNeeded {
    NOW
  }

  private final Group group;
  private final ClusterNetwork network;
  private final Cluster cluster = Cluster.get(getContext().getSystem());
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(StoreThreads.named("pekko-cic-coordinator"));
  private SharedLineStore store;
  private @Nullable Coordinator coordinator;
  private StoreHealth health = StoreHealth.WELL;
  private long writingSince = Clock.NEVER;
  private @Nullable Object membersSeen;
  private Map<UniqueAddress, MemberStatus> statuses = Map.of();
  private boolean tickIsNear;

  CoordinatorActor(Group group, ClusterNetwork network) {
    this.group = group;
    this.network = network;
    store = newStore();
  }

  private SharedLineStore newStore() {
    return LineStores.openShared(group.system(), group.settings().name(), group.settings().store());
  }

  @Override
  public void preStart() {
    open();
  }

  @Override
  public void postStop() {
    thread.shutdownNow();
    StoreThreads.named("pekko-cic-coordinator").newThread(store::close).start();
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(byte[].class, packet -> thenProceed(() -> read(packet)))
        .match(Greeted.class, greeted -> thenProceed(() -> answer(greeted.hello())))
        .match(Task.class, task -> thenProceed(task.store() == store ? task.task() : () -> {}))
        .matchEquals(Tick.NOW, tick -> thenProceed(() -> tickIsNear = false))
        .build();
  }

  private void thenProceed(Runnable step) {
    followMembers();
    step.run();
    if (coordinator != null && !coordinator.proceed(Clock.now()) && !tickIsNear) {
      tickIsNear = true;
      getTimers().startSingleTimer(Tick.NOW, Tick.NOW, TICK);
    }
  }

  private void read(byte[] packet) {
    try {
      if (coordinator != null) {
        coordinator.received(packet, Clock.now());
      }
    } catch (WireException e) {
      group.report().storeFailed("a packet from another node is unreadable", e);
    }
  }

  private void answer(Greeting.Hello hello) {
    long now = Clock.now();
    StoreHealth own = now - writingSince > HANGS_AFTER ? HANGING : health;
    if (coordinator != null) {
      coordinator.greeted(hello, own, now);
    } else {
      send(hello.name(), new Greeting.Answer(hello.node(), name(), 0, false, own).toPacket());
    }
  }

  @SuppressWarnings("ReferenceEquality") // Pekko replaces the set when a member changes.
  private void followMembers() {
    var state = cluster.state();
    if (state.members() != membersSeen) {
      membersSeen = state.members();
      statuses = new HashMap<>();
      for (Member node : state.getMembers()) {
        statuses.put(node.uniqueAddress(), node.status());
      }
      if (coordinator != null) {
        coordinator.membersChanged();
      }
    }
  }

  @Override
  public boolean isUp(String name) {
    UniqueAddress node = ClusterNetwork.addressOf(name);
    return isMember(node) && !MemberStatus.joining().equals(statuses.get(node));
  }

  @Override
  public boolean isGone(String name) {
    // To a node that is out itself, all others seem to be.
    return isMember(cluster.selfUniqueAddress()) && !isMember(ClusterNetwork.addressOf(name));
  }

  private boolean isMember(UniqueAddress node) {
    MemberStatus status = statuses.getOrDefault(node, MemberStatus.removed());
    return !status.equals(MemberStatus.down()) && !status.equals(MemberStatus.removed());
  }

  @Override
  public void lost(String name) {
    group
        .report()
        .delayed(
            "the node at %s is lost, and with it any work that it had not stored"
                .formatted(ClusterNetwork.addressOf(name).address()));
  }

  private void open() {
    long knownLine = group.status().storedLine().orElse(0);
    SharedLineStore opening = store;
    call(
        () -> opening.open(knownLine),
        opened -> coordinator = new Coordinator(opened, this, Clock.now()));
  }

  @Override
  public void store(SharedLineStore.Line line, List<KeyRange> reserved) {
    SharedLineStore open = store;
    writingSince = Clock.now();
    call(
        () -> open.commit(line, reserved),
        receipt -> {
          group.report().countBytes(receipt.bytes());
          Objects.requireNonNull(coordinator).stored(receipt.line());
        });
  }

  /** Makes a call until it succeeds, or fails in a way that repeating it cannot mend. */
  private <T> void call(Callable<T> call, Consumer<T> done) {
    ActorRef self = getSelf();
    SharedLineStore of = store;
    Consumer<T> succeeded =
        result -> {
          health = StoreHealth.WELL;
          writingSince = Clock.NEVER;
          done.accept(result);
        };
    Consumer<Exception> failed = cause -> failed(cause, () -> call(call, done));
    thread.execute(() -> self.tell(new Task(of, Outcomes.of(call, succeeded, failed)), self));
  }

  private void failed(Exception cause, Runnable retry) {
    writingSince = Clock.NEVER;
    boolean mayPass = cause instanceof IOException || store.wasSuperseded();
    health =
        StoreHealth.of(mayPass ? StoreHealth.State.FAILING : StoreHealth.State.REFUSING, cause);
    if (cause instanceof IOException) {
      after(RETRY, retry);
    } else if (coordinator != null || store.wasSuperseded()) {
      // A store that refused to open would do so again, unless a stray writer was the cause.
      coordinator = null;
      after(group.settings().claimTimeout(), this::reopen);
    }
  }

  /**
   * Takes the store back from a stray writer, such as a node that was set up wrongly. While any
   * node is unreachable, this coordinator may be the stray one itself.
   */
  private void reopen() {
    if (cluster.state().getUnreachable().isEmpty()) {
      thread.execute(store::close);
      store = newStore();
      open();
    } else {
      after(group.settings().claimTimeout(), this::reopen);
    }
  }

  private void after(Duration delay, Runnable task) {
    getTimers().startSingleTimer(Task.class, new Task(store, task), delay);
  }

  @Override
  public String name() {
    return network.name();
  }

  @Override
  public int packetBytes() {
    return network.packetBytes();
  }

  @Override
  public void send(String name, byte[] packet) {
    network.send(name, packet);
  }
}
