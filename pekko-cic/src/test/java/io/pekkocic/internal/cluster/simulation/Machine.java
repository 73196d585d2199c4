package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.cluster.node.NodeKeeper;
import io.pekkocic.internal.cluster.node.NodeServices;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.PacketKind;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One process, which runs the production keeper on simulated threads, packets and entities. */
final class Machine implements GroupServices, NodeServices, EventQueue {
  private final World world;
  private final Timeline time;
  private final String name;
  private final Reports reports;
  private final Queue<Runnable> events = new ArrayDeque<>();
  private long nextTurn = Clock.NEVER;

  final FaultyDisk disk;
  final Roster roster = new Roster(this);
  final NodeKeeper keeper;
  final Map<String, Entity> entities = new TreeMap<>();
  @Nullable Coordination coordination;

  /** The node that this one takes for the coordinator's. */
  @Nullable Machine leader;

  boolean alive = true;
  boolean leaving;
  long pausedUntil;

  Machine(World world, String name) {
    this.world = world;
    this.time = world.time;
    this.name = name;
    reports = new CountedReports(world);
    disk = new FaultyDisk(world);
    keeper = new NodeKeeper(this, roster, this, this);
    turnIn(0);
    after(time.upTo(20), this::greet);
  }

  /** Runs an action in this process: not while it is paused, and never once it is dead. */
  void after(long nanos, Runnable action) {
    time.after(
        nanos,
        () -> {
          if (alive && time.now() < pausedUntil) {
            after(pausedUntil - time.now() + time.upTo(5), action);
          } else if (alive) {
            action.run();
          }
        });
  }

  void inBackground(Runnable job) {
    after(time.upTo(30), job);
  }

  private void greet() {
    if (leader == this && (coordination == null || coordination.ended)) {
      coordination = new Coordination(world, this);
    } else if (leader != this && coordination != null) {
      coordination.ended = true;
      coordination = null;
    }
    if (leader != null) {
      send(leader.name, keeper.hello());
    }
    after(100 * Clock.MILLISECOND, this::greet);
  }

  void received(byte[] packet) {
    switch (PacketKind.of(packet)) {
      case HELLO, TO_COORDINATOR ->
          Optional.ofNullable(coordination).ifPresent(it -> it.received(packet));
      case ANSWER -> post(() -> keeper.answered((Greeting.Answer) Greeting.read(packet)));
      default -> post(() -> keeper.received(packet));
    }
  }

  @Override
  public void post(Runnable event) {
    events.add(event);
    turnIn(time.upTo(1));
  }

  @Override
  public void postUrgent(Runnable event) {
    post(event);
  }

  private void turnIn(long nanos) {
    long at = time.now() + nanos;
    if (at < nextTurn) {
      nextTurn = at;
      after(nanos, () -> turn(at));
    }
  }

  private void turn(long dueAt) {
    if (dueAt == nextTurn) {
      while (!events.isEmpty()) {
        events.remove().run();
      }
      nextTurn = Clock.NEVER;
      turnIn(keeper.takeTurn().nanos());
    }
  }

  @Override
  public <T> void run(Job job, Callable<T> call, Consumer<T> done, Consumer<Exception> failed) {
    // The call is made even if the process has died meanwhile.
    time.after(
        world.storeDelay(),
        () -> {
          try {
            T result = call.call();
            after(world.storeDelay(), () -> post(() -> done.accept(result)));
          } catch (IOException | DamageException e) {
            after(world.storeDelay(), () -> post(() -> failed.accept(e)));
          } catch (Exception e) {
            throw new AssertionError(e);
          }
        });
  }

  @Override
  public List<MemberChange> changesOf(Draft draft) {
    List<MemberChange> changes = new ArrayList<>();
    draft.states().forEach(state -> changes.add(new StateChange(state)));
    draft.mail().forEach(mail -> changes.add(new MailChange(mail)));
    return changes;
  }

  private record StateChange(Draft.State state) implements MemberChange {
    @Override
    public String id() {
      return state.ledger().id();
    }

    @Override
    public StoredMember checkpoint() {
      SavedState saved = state.saved();
      StoredValue value = saved.state() instanceof SavedValue.Loaded loaded ? loaded.value() : null;
      return new StoredMember(
          id(), null, saved.life() == SavedState.Life.STOPPED, value, List.of(), Map.of());
    }
  }

  private record MailChange(Draft.Mail mail) implements MemberChange {
    @Override
    public String id() {
      return mail.ledger().id();
    }

    @Override
    public List<MessageBatch> batches() {
      List<MessageBatch> batches = new ArrayList<>();
      for (InTransit.Batch batch : mail.batches()) {
        batches.add(
            new MessageBatch(
                batch.number(),
                batch.delivered(),
                () -> batch.letters().stream().map(it -> (StoredMessage) it.content()).toList()));
      }
      for (SetAsideLetter aside : mail.setAside()) {
        StoredMessage message = ((StoredMessage) aside.letter().content()).with(aside.why());
        batches.add(new MessageBatch(aside.batch(), 0, () -> List.of(message)));
      }
      return batches;
    }
  }

  @Override
  public @Nullable StoredMessage storable(Letter input, MemberRecord receiver) {
    return input.content() instanceof StoredMessage message ? message : null;
  }

  @Override
  public void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    held.forEach(Runnable::run);
    commits.forEach(commit -> commit.complete(null));
  }

  @Override
  public void knock(String id) {
    if (!leaving && !world.gone.contains(name) && !time.oneIn(world.faults.lostPacket())) {
      after(
          time.upTo(time.oneIn(world.faults.latePacket()) ? 1_500 : 5),
          () -> world.sharding.with(id, entity -> {}));
    }
  }

  @Override
  public void hasLeft() {
    world.hasLeft(this);
  }

  @Override
  public String shardOf(String id) {
    return world.sharding.shardOf(id);
  }

  @Override
  public NodeStore openStore() {
    return world.stores.ofNode(disk, this::inBackground);
  }

  @Override
  public int newId() {
    return time.random.nextInt(1, Integer.MAX_VALUE);
  }

  @Override
  public void send(String to, byte[] packet) {
    world.carry(this, to, packet);
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int packetBytes() {
    return world.packetBytes;
  }

  @Override
  public GroupSettings settings() {
    return world.settings;
  }

  @Override
  public long now() {
    return time.now();
  }

  @Override
  public Instant wallTime() {
    return Instant.EPOCH;
  }

  @Override
  public Reports report() {
    return reports;
  }

  @Override
  public Intake intake() {
    return keeper.intake();
  }

  @Override
  public boolean spansCluster() {
    return true;
  }

  @Override
  public void giveUp(Letter letter, MemberRecord receiver) {
    letter.spend();
  }

  @Override
  public String typeOf(Letter letter) {
    return "token";
  }

  @Override
  public long sizeOf(Object retained) {
    return 100;
  }

  @Override
  public void verify(Object message, boolean strict) {}

  @Override
  public void inUse(String id, Endpoint actor) {}

  @Override
  public void noteProcess(int process) {}
}
