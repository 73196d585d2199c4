package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupStatus;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.keeper.Keeper;
import io.pekkocic.internal.keeper.SoloKeeper;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.TerminationHook;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** One group, as members and users reach it from any thread. Its keeper does the work. */
public final class Group implements GroupServices {
  // In cic bench, fi keeps most of plain Pekko's speed at half this size, and a quarter at twice
  // it.
  private static final int LARGE_FOR_VECTORS = 128;

  private final ActorSystem<?> system;
  private final GroupSettings settings;
  private final Directory directory;
  private final MemberMail mail;
  private final EventLoop loop = new EventLoop();
  private final Roster roster = new Roster(this);
  private final HeapSizes sizes = new HeapSizes();
  private final ValueConverter values;
  private final GroupMonitor report;
  private final AtomicBoolean warnedOfSize = new AtomicBoolean();
  private final StoredMail storedMail;
  private final KeeperThread thread;
  private @Nullable Keeper keeper;
  private @Nullable Peers peers;
  private final Map<Object, CompletableFuture<?>> unanswered = new ConcurrentHashMap<>();
  private volatile @Nullable CheckpointException stopped;
  private volatile long recoveredAt = -Clock.NEVER;
  private @Nullable CompletionStage<Done> shutdown;

  private Group(
      ActorSystem<?> system,
      GroupSettings settings,
      Codec codec,
      MemberMail mail,
      String store,
      Function<Group, References> references) {
    this.system = system;
    this.settings = settings;
    this.mail = mail;
    directory = Directory.of(system.classicSystem());
    values = new ValueConverter(this, codec, references.apply(this));
    report = new GroupMonitor(settings, store, system.classicSystem().getEventStream()::publish);
    storedMail =
        new StoredMail(this, aside -> loop.post(() -> keeper().quarantine().unstorable(aside)));
    thread = new KeeperThread(loop, report);
  }

  /** Returns a member's group. */
  public static Group of(MemberRecord member) {
    return (Group) member.group();
  }

  /** Creates a group, which starts to load its line and commits when the system shuts down. */
  public static Group start(
      ActorSystem<?> system, GroupSettings settings, Codec codec, MemberMail mail) {
    LineStore store = LineStores.open(system, settings.name(), settings.store());
    Group group =
        new Group(
            system,
            settings,
            codec,
            mail,
            store.description(),
            it -> new LocalReferences(it, it.roster, it.directory, system));
    SoloStore solo = new SoloStore(group, store);
    group.keeper = solo.keeper();
    CoordinatedShutdown.get(system)
        .addTask(
            CoordinatedShutdown.PhaseBeforeActorSystemTerminate(),
            "pekko-cic-commit",
            () -> group.commitForShutdown(store));
    TerminationHook.register(system.classicSystem(), () -> group.commitForShutdown(store));
    return group.started(solo);
  }

  /** Creates this node's share of a group that spans a cluster. */
  public static Group startOnNode(
      ActorSystem<?> system,
      GroupSettings settings,
      Codec codec,
      MemberMail mail,
      References references,
      Peers.Factory factory) {
    Group group =
        new Group(system, settings, codec, mail, settings.store().plugin(), it -> references);
    Peers peers = factory.create(group, group.roster, group.loop);
    group.peers = peers;
    group.keeper = peers.keeper();
    return group.started(
        new KeeperThread.Setup() {
          @Override
          public void died() {
            peers.keeperDied();
          }

          @Override
          public void afterLastTurn() {
            peers.close();
          }
        });
  }

  private Group started(KeeperThread.Setup setup) {
    settings
        .protocol()
        .whyUnsafe()
        .ifPresent(
            why ->
                report.warn(
                    "the protocol %s is unsafe: %s. Recovery stays right, but rests on commit rounds"
                        .formatted(settings.protocol().name(), why)));
    thread.start(keeper(), setup, this::keeperStopped);
    system.classicSystem().registerOnTermination((Runnable) thread::stop);
    return this;
  }

  private Keeper keeper() {
    return Objects.requireNonNull(keeper);
  }

  Roster roster() {
    return roster;
  }

  EventQueue events() {
    return loop;
  }

  /** Returns a draft's states and mail, each to be serialized when the store asks for it. */
  public List<MemberChange> changesOf(Draft draft) {
    return CommitWriter.changesOf(draft, Set.of(), values, storedMail);
  }

  /** Returns input from outside in its stored form, or null if it has none. */
  public @Nullable StoredMessage storable(Letter input, MemberRecord receiver) {
    try {
      return values.toStored(input, receiver, true);
    } catch (RuntimeException | StackOverflowError unstorable) {
      return null;
    }
  }

  StoredMail storedMail() {
    return storedMail;
  }

  @Override
  public Intake intake() {
    return keeper().intake();
  }

  @Override
  public long now() {
    return Clock.now();
  }

  @Override
  public Instant wallTime() {
    return Instant.now();
  }

  @Override
  public boolean spansCluster() {
    return peers() != null;
  }

  @Override
  public void verify(Object message, boolean strict) {
    values.verify(message, strict);
  }

  @Override
  public String typeOf(Letter letter) {
    return ValueConverter.className(letter);
  }

  @Override
  public long sizeOf(Object retained) {
    return sizes.of(retained);
  }

  @Override
  public void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    thread.release(held, commits);
  }

  /** Returns the other nodes, if the group spans a cluster. */
  public @Nullable Peers peers() {
    return peers;
  }

  /** Stops as a crash would: nothing more is stored, and no more replies are released. */
  public void halt() throws InterruptedException {
    thread.stop();
    thread.awaitStop();
  }

  @Override
  public GroupSettings settings() {
    return settings;
  }

  public ActorSystem<?> system() {
    return system;
  }

  public MemberMail mail() {
    return mail;
  }

  public @Nullable MemberRecord find(String id) {
    return roster.find(id);
  }

  /** Returns the member that this reference leads to or led to, if it is one of this group's. */
  public @Nullable MemberRecord memberAt(ActorRef ref) {
    StandIn standIn = StandIn.behind(ref);
    if (standIn != null) {
      StoredRef stored = standIn.stored();
      return stored.kind() == StoredRef.Kind.MEMBER ? find(stored.target()) : null;
    }
    Endpoint actor = directory.find(ref.path());
    MemberRecord member = actor == null ? null : actor.ledger();
    return member != null && member.group() == this ? member : null;
  }

  void noteRecovered() {
    recoveredAt = Clock.now();
  }

  /** Returns when a stored line was loaded, or a time long past. */
  public long recoveredAt() {
    return recoveredAt;
  }

  /** Returns until when the members of a loaded line have to start. */
  public long recoveryEndsAt() {
    return recoveredAt + Clock.nanos(settings.claimTimeout());
  }

  public ValueConverter values() {
    return values;
  }

  @Override
  public GroupMonitor report() {
    return report;
  }

  public GroupStatus status() {
    return report.status();
  }

  /** Reserves an id for an actor, or throws if it is in use. */
  public MemberRecord claim(String id, Endpoint actor) {
    MemberRecord ledger = roster.claim(id, actor);
    if (peers() == null) {
      noteProcess(ledger.process());
    }
    return ledger;
  }

  public void noteProcess(int process) {
    if (process > LARGE_FOR_VECTORS
        && stampGrowsWithGroup()
        && warnedOfSize.compareAndSet(false, true)) {
      report.warn(
          "it has had more than %d members, and each message under %s costs time for every one of them. Prefer lazy-pi"
              .formatted(LARGE_FOR_VECTORS, settings.protocol().name()));
    }
  }

  private boolean stampGrowsWithGroup() {
    return settings.protocol().create(1).send(0).columns() > 0;
  }

  /**
   * Sets aside a message that kept failing, which {@code work} takes out of its member's stash or
   * timers. The two are stored or undone together.
   *
   * @param trigger the letter that its failures were counted against, if any
   */
  public void setAside(
      IntervalWork work, Object message, @Nullable Letter trigger, @Nullable String cause) {
    Envelope envelope = Envelope.apply(message, ActorRef.noSender(), system.classicSystem());
    intake().setAside(work.owner(), new Letter(envelope, work, null), trigger, cause);
  }

  @Override
  public void giveUp(Letter letter, MemberRecord receiver) {
    letter.spend();
    ActorRef deadLetters = system.classicSystem().deadLetters();
    Endpoint actor = receiver.endpoint();
    // Naming the receiver as the sender too keeps the letter from being forwarded back to it.
    ActorRef recipient = actor == null ? deadLetters : ActorEndpoint.refOf(actor);
    Object message = values.messageOf(letter);
    if (!(message instanceof DeadLetter)) {
      deadLetters.tell(new DeadLetter(message, recipient, recipient), ActorRef.noSender());
    }
  }

  public CompletionStage<Void> commit() {
    List<Endpoint> starting = directory.startingWithMail();
    return ask(new CompletableFuture<>(), stored -> keeper().commit(stored, starting));
  }

  public CompletionStage<List<String>> unclaimed() {
    return ask(new CompletableFuture<>(), result -> result.complete(keeper().unclaimed()));
  }

  public CompletionStage<Void> forget(String id) {
    return ask(new CompletableFuture<>(), stored -> keeper().forget(id, stored));
  }

  public CompletionStage<List<SetAsideMessage>> setAside() {
    return ask(new CompletableFuture<>(), result -> result.complete(keeper().quarantine().list()));
  }

  public CompletionStage<Void> retrySetAside(String id) {
    return changeAndCommit(() -> keeper().quarantine().retry(id));
  }

  public CompletionStage<Void> dropSetAside(String id) {
    return changeAndCommit(() -> keeper().quarantine().drop(id));
  }

  private CompletionStage<Void> changeAndCommit(Runnable change) {
    return ask(
        new CompletableFuture<>(),
        stored -> {
          try {
            change.run();
          } catch (CheckpointException e) {
            stored.completeExceptionally(e);
            return;
          }
          keeper().commit(stored, List.of());
        });
  }

  private synchronized CompletionStage<Done> commitForShutdown(LineStore store) {
    if (shutdown == null) {
      shutdown = startLastCommit(store);
    }
    return shutdown;
  }

  private CompletionStage<Done> startLastCommit(LineStore store) {
    CompletableFuture<Void> last = new CompletableFuture<>();
    ((SoloKeeper) keeper()).setFinalCommit(last);
    List<Endpoint> starting = directory.startingWithMail();
    // A failure has been logged with its cause, and must not hold the shutdown up.
    return ask(last, stored -> keeper().commit(stored, starting))
        .thenCompose(stored -> store.finishCleanUp())
        .handle((stored, failure) -> Done.getInstance());
  }

  private void keeperStopped(CheckpointException cause) {
    stopped = cause;
    unanswered.values().forEach(result -> result.completeExceptionally(cause));
  }

  private <R> CompletionStage<R> ask(
      CompletableFuture<R> result, Consumer<CompletableFuture<R>> onKeeper) {
    Object key = new Object();
    unanswered.put(key, result);
    loop.postUrgent(
        () -> {
          CheckpointException refusal = keeper().refusal();
          if (refusal == null) {
            onKeeper.accept(result);
          } else {
            result.completeExceptionally(refusal);
          }
        });
    CheckpointException cause = stopped;
    if (cause != null) {
      result.completeExceptionally(cause);
    }
    // Asynchronous, so that what users chain on never runs on one of the group's own threads.
    return result.whenCompleteAsync((value, failure) -> unanswered.remove(key));
  }

  @Override
  public String toString() {
    return "group " + LogText.quote(settings.name());
  }
}
