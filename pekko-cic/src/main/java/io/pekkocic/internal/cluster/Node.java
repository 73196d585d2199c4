package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.node.NodeKeeper;
import io.pekkocic.internal.cluster.node.NodeServices;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.WireException;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.Peers;
import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.mailbox.SystemMessages;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.PoisonPill;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.sharding.typed.ShardingMessageExtractor;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** Gives a node's keeper its threads, its store and its way to Pekko's cluster and sharding. */
final class Node implements Peers, NodeServices {
  // Well within a JDBC plugin's usual pool of connections, so that writes find one too.
  private static final int PARALLEL_LOADS = 8;

  private final Group group;
  private final EventQueue events;
  private final Entities entities;
  private final ClusterNetwork network;
  private final Cluster cluster;
  private final ThreadPoolExecutor loads =
      new ThreadPoolExecutor(
          PARALLEL_LOADS,
          PARALLEL_LOADS,
          2,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          StoreThreads.named("pekko-cic-loader"));
  private final ExecutorService writes =
      Executors.newCachedThreadPool(StoreThreads.named("pekko-cic-writer"));
  private final CompletableFuture<Done> gone = new CompletableFuture<>();
  // The keeper's own copy, so that a type becomes known between two of its events.
  private final Map<String, Entities.Type> types = new HashMap<>();
  private final NodeKeeper keeper;

  Node(Group group, Roster roster, EventQueue events, Entities entities, ClusterNetwork network) {
    this.group = group;
    this.events = events;
    this.entities = entities;
    this.network = network;
    cluster = Cluster.get(group.system());
    loads.allowCoreThreadTimeOut(true);
    keeper = new NodeKeeper(group, roster, events, this);
  }

  Entities.Type add(String typeName, ShardingMessageExtractor<?, ?> extractor) {
    Entities.Type type = entities.add(typeName, extractor);
    events.postUrgent(
        () -> {
          types.put(type.encodedName(), type);
          keeper.typeAdded();
        });
    return type;
  }

  void answered(Greeting.Answer answer) {
    events.postUrgent(() -> keeper.answered(answer));
  }

  void received(byte[] packet) {
    events.post(
        () -> {
          try {
            keeper.received(packet);
          } catch (WireException e) {
            group.report().storeFailed("a packet from another node is unreadable", e);
          }
        });
  }

  /** Stores this node's work, and completes when nothing here would be lost. */
  CompletionStage<Done> leave() {
    MemberStatus status = cluster.selfMember().status();
    if (status.equals(MemberStatus.down()) || status.equals(MemberStatus.removed())) {
      // The others go on without this node, whatever it does.
      hasLeft();
    }
    events.postUrgent(keeper::leave);
    return gone;
  }

  @Override
  public NodeKeeper keeper() {
    return keeper;
  }

  @Override
  public @Nullable StoredRef addressOf(ActorPath path) {
    return entities.addressOf(path);
  }

  @Override
  public void post(String to, Letter letter) {
    events.post(() -> keeper.post(to, letter));
  }

  @Override
  public void keeperDied() {
    // Sharding would go on giving this node entities that can never start.
    group.report().delayed("this node leaves the cluster, so that its entities can run elsewhere");
    cluster.leave(cluster.selfAddress());
  }

  @Override
  public void close() {
    loads.shutdownNow();
    writes.shutdownNow();
    hasLeft();
  }

  @Override
  public void hasLeft() {
    // With its inbox goes any coordinator that it runs, and the next node's takes over.
    if (gone.complete(Done.getInstance())) {
      network.inbox().tell(PoisonPill.getInstance(), network.inbox());
    }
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

  @Override
  public int newId() {
    return ThreadLocalRandom.current().nextInt(1, Integer.MAX_VALUE);
  }

  @Override
  public NodeStore openStore() {
    return LineStores.openOnNode(group.system(), group.settings().name(), group.settings().store());
  }

  @Override
  public <T> void run(Job job, Callable<T> call, Consumer<T> done, Consumer<Exception> failed) {
    Executor executor = job == Job.LOAD ? loads : writes;
    executor.execute(() -> events.postUrgent(Outcomes.of(call, done, failed)));
  }

  @Override
  public List<MemberChange> changesOf(Draft draft) {
    return group.changesOf(draft);
  }

  @Override
  public @Nullable StoredMessage storable(Letter input, MemberRecord receiver) {
    boolean meansNothingElsewhere =
        input.content() instanceof Envelope envelope
            && (SystemMessages.includes(envelope.message())
                || PekkoInternals.isPiped(envelope.message()));
    return meansNothingElsewhere ? null : group.storable(input, receiver);
  }

  @Override
  public @Nullable String shardOf(String id) {
    Entities.Type type = types.get(Entities.typeOf(id));
    return type == null ? null : type.shardOf(Entities.entityOf(id));
  }

  @Override
  public void knock(String id) {
    entities.wake(id);
  }

  @Override
  public void inUse(String id, Endpoint actor) {
    entities.keepAwake(id, ActorEndpoint.refOf(actor).path());
  }

  @Override
  public void noteProcess(int process) {
    group.noteProcess(process);
  }
}
