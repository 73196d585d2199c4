package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupStatus;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.TerminationHook;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiFunction;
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
public final class Group {
  // In cic bench, fi keeps most of plain Pekko's speed at half this size, and a quarter at twice
  // it.
  private static final int LARGE_FOR_VECTORS = 128;

  private final ActorSystem<?> system;
  private final GroupSettings settings;
  private final Directory directory;
  private final MemberMail mail;
  private final EventLoop loop = new EventLoop();
  private final Roster roster = new Roster(this);
  private final Gate gate = new Gate(this::opened);
  private final AtomicLong wantedRound = new AtomicLong();
  private final ValueConverter values;
  private final GroupMonitor report;
  private final AtomicBoolean warnedOfSize = new AtomicBoolean();
  private final Keeper keeper;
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
      Function<Group, References> references,
      Function<Group, Keeper> keeper) {
    this.system = system;
    this.settings = settings;
    this.mail = mail;
    directory = Directory.of(system.classicSystem());
    values = new ValueConverter(this, codec, references.apply(this));
    report = new GroupMonitor(settings, store, system.classicSystem().getEventStream()::publish);
    this.keeper = keeper.apply(this);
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
            it -> new LocalReferences(it, it.roster, it.directory, system),
            it -> new SoloKeeper(it, it.gate, it.roster, it.loop, it.directory, store));
    CoordinatedShutdown.get(system)
        .addTask(
            CoordinatedShutdown.PhaseBeforeActorSystemTerminate(),
            "pekko-cic-commit",
            () -> group.commitForShutdown(store));
    TerminationHook.register(system.classicSystem(), () -> group.commitForShutdown(store));
    return group.started();
  }

  /** Creates this node's share of a group that spans a cluster. */
  public static Group startOnNode(
      ActorSystem<?> system,
      GroupSettings settings,
      Codec codec,
      MemberMail mail,
      References references,
      BiFunction<Group, NodeKeeper, Peers> peers) {
    return new Group(
            system,
            settings,
            codec,
            mail,
            settings.store().plugin(),
            it -> references,
            it -> new NodeKeeper(it, it.gate, it.roster, it.loop, it.directory, peers))
        .started();
  }

  private Group started() {
    settings
        .protocol()
        .whyUnsafe()
        .ifPresent(
            why ->
                report.warn(
                    "the protocol %s is unsafe: %s. Recovery stays right, but rests on commit rounds"
                        .formatted(settings.protocol().name(), why)));
    system.classicSystem().registerOnTermination((Runnable) keeper::stop);
    keeper.start();
    return this;
  }

  /** Returns the other nodes, if the group spans a cluster. */
  public @Nullable Peers peers() {
    return keeper instanceof NodeKeeper node ? node.peers() : null;
  }

  /** Stops as a crash would: nothing more is stored, and no more replies are released. */
  public void halt() throws InterruptedException {
    keeper.stop();
    keeper.awaitStop();
  }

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

  void noteProcess(int process) {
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

  /** Starts tracking the actor's messages, from the one after {@code first}. */
  public void join(MemberRecord ledger, Endpoint actor, Letter first) {
    // Posted first, so that the keeper knows the member before it hears of anything sent to it.
    loop.postUrgent(() -> keeper.admit(ledger, actor, first));
    actor.becomeMember(ledger);
    ledger.noteMail();
  }

  public void leave(MemberRecord ledger, Endpoint actor, boolean failed) {
    actor.markStopped(failed);
    loop.post(() -> keeper.left(ledger, actor));
  }

  public long round() {
    return gate.round();
  }

  /** Begins an interval, or returns null; the member is then nudged when it can try again. */
  public @Nullable IntervalWork open(
      MemberRecord ledger, Endpoint actor, boolean starting, long now, long dueAt) {
    return gate.open(ledger, actor, starting, now, dueAt);
  }

  private void opened(IntervalWork work) {
    loop.post(() -> keeper.frontier.opened(work));
  }

  void closed(IntervalWork work) {
    if (work.stops) {
      loop.postUrgent(() -> keeper.closed(work));
    } else {
      loop.post(() -> keeper.closed(work));
    }
  }

  public void failed(Failure failure) {
    failure.ledger().restarting = true;
    failure.endpoint().refused = failure.refusal();
    loop.postUrgent(() -> keeper.failed(failure));
  }

  void mailArrived(MemberRecord ledger) {
    loop.post(() -> keeper.unstored.watchMail(ledger));
  }

  void commitSoon(long round) {
    Runnable wish = () -> keeper.repliesWaitIn(round);
    if (wantedRound.get() != round && wantedRound.getAndSet(round) != round) {
      loop.postUrgent(wish);
    } else {
      loop.post(wish); // Another member has woken the keeper for the same commit.
    }
  }

  /** Reports that a member must stop, and returns the failure to stop it with. */
  public CheckpointException refusal(MemberRecord member, String what, Throwable cause) {
    return report.failed(member + " " + what + ", so it stops at its last checkpoint", cause);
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
    Letter letter = new Letter(envelope, work.interval(), null);
    String why = cause != null ? cause : SetAsideLetter.FAILED_EARLIER;
    loop.post(() -> keeper.quarantine.takeOver(work.ledger, letter, trigger, why));
  }

  /** Has a stored letter set aside. The member is nudged when it can go on. */
  public void cannotRead(MemberRecord receiver, Letter letter, Throwable cause) {
    loop.postUrgent(() -> keeper.quarantine.unreadable(receiver, letter, cause));
  }

  /** Asks for the recovered letter after number {@code index}. A nudge says when to look again. */
  public void wantsToReplay(MemberRecord receiver, Letter letter, long index) {
    loop.postUrgent(() -> keeper.wantsToReplay(receiver, letter, index));
  }

  /** Sends a letter to dead letters instead of to its receiver. */
  public void giveUp(Letter letter, MemberRecord receiver) {
    letter.spend();
    ActorRef deadLetters = system.classicSystem().deadLetters();
    Endpoint actor = receiver.endpoint();
    // Naming the receiver as the sender too keeps the letter from being forwarded back to it.
    ActorRef recipient = actor == null ? deadLetters : actor.ref();
    Object message = values.messageOf(letter);
    if (!(message instanceof DeadLetter)) {
      deadLetters.tell(new DeadLetter(message, recipient, recipient), ActorRef.noSender());
    }
  }

  public CompletionStage<Void> commit() {
    List<Endpoint> starting = directory.startingWithMail();
    return ask(new CompletableFuture<>(), stored -> keeper.commit(stored, starting));
  }

  public CompletionStage<List<String>> unclaimed() {
    return ask(new CompletableFuture<>(), result -> result.complete(keeper.unclaimed()));
  }

  public CompletionStage<Void> forget(String id) {
    return ask(new CompletableFuture<>(), stored -> keeper.forget(id, stored));
  }

  public CompletionStage<List<SetAsideMessage>> setAside() {
    return ask(new CompletableFuture<>(), result -> result.complete(keeper.quarantine.list()));
  }

  public CompletionStage<Void> retrySetAside(String id) {
    return changeAndCommit(() -> keeper.quarantine.retry(id));
  }

  public CompletionStage<Void> dropSetAside(String id) {
    return changeAndCommit(() -> keeper.quarantine.drop(id));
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
          keeper.commit(stored, List.of());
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
    ((SoloKeeper) keeper).setFinalCommit(last);
    List<Endpoint> starting = directory.startingWithMail();
    // A failure has been logged with its cause, and must not hold the shutdown up.
    return ask(last, stored -> keeper.commit(stored, starting))
        .thenCompose(stored -> store.finishCleanUp())
        .handle((stored, failure) -> Done.getInstance());
  }

  void keeperStopped(CheckpointException cause) {
    stopped = cause;
    unanswered.values().forEach(result -> result.completeExceptionally(cause));
  }

  private <R> CompletionStage<R> ask(
      CompletableFuture<R> result, Consumer<CompletableFuture<R>> onKeeper) {
    Object key = new Object();
    unanswered.put(key, result);
    loop.postUrgent(
        () -> {
          CheckpointException refusal = keeper.refusal;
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
    return "group " + GroupMonitor.quote(settings.name());
  }
}
