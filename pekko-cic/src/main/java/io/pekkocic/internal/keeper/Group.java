package io.pekkocic.internal.keeper;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupStatus;
import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.LineStores;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.apache.pekko.Done;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.CoordinatedShutdown;
import org.apache.pekko.actor.DeadLetter;
import org.apache.pekko.actor.typed.ActorSystem;
import org.jspecify.annotations.Nullable;

/** One group, as members and users reach it from any thread. Its keeper does the work. */
public final class Group {
  // Measured: past this size, a vector stamp costs more than the rest of a message's handling.
  private static final int LARGE_FOR_VECTORS = 256;

  private final ActorSystem<?> system;
  private final GroupSettings settings;
  private final Directory directory;
  private final EventLoop loop = new EventLoop();
  private final Roster roster = new Roster(this);
  private final Gate gate = new Gate(this::opened);
  private final LineStore store;
  private final Values values;
  private final Report report;
  private final Keeper keeper;
  private final Map<Object, CompletableFuture<?>> unanswered = new ConcurrentHashMap<>();
  private volatile @Nullable CheckpointException stopped;
  private volatile @Nullable CommitRequest finalCommit;

  private Group(ActorSystem<?> system, GroupSettings settings, Codec codec) {
    this.system = system;
    this.settings = settings;
    directory = Directory.of(system.classicSystem());
    store = LineStores.open(system, settings.name(), settings.store());
    References references = new References(this, roster, directory, system);
    values = new Values(codec, references, settings.maxMessageBytes());
    report = new Report(settings, store, system.classicSystem().getEventStream()::publish);
    keeper = new Keeper(this, gate, roster, directory, store, loop);
  }

  /** Creates a group, which starts to load its line and commits when the system shuts down. */
  public static Group start(ActorSystem<?> system, GroupSettings settings, Codec codec) {
    Group group = new Group(system, settings, codec);
    settings
        .protocol()
        .whyUnsafe()
        .ifPresent(
            why ->
                group.report.warn(
                    "the protocol %s is unsafe: %s. Recovery stays right, but rests on commit rounds"
                        .formatted(settings.protocol().name(), why)));
    CoordinatedShutdown.get(system)
        .addTask(
            CoordinatedShutdown.PhaseBeforeActorSystemTerminate(),
            "pekko-cic-commit",
            group::commitForShutdown);
    system.classicSystem().registerOnTermination((Runnable) group.keeper::stop);
    group.keeper.start();
    return group;
  }

  /** Stops as a crash would: nothing more is stored, and no more replies are released. */
  public void halt() throws InterruptedException {
    keeper.stop();
    keeper.awaitStop();
  }

  public GroupSettings settings() {
    return settings;
  }

  public Values values() {
    return values;
  }

  public Report report() {
    return report;
  }

  public GroupStatus status() {
    return report.status();
  }

  /** Reserves an id for an actor, or throws if it is in use. */
  public Ledger claim(String id, Endpoint actor) {
    Ledger ledger = roster.claim(id, actor);
    if (ledger.process() == LARGE_FOR_VECTORS + 1 && settings.protocol().stampGrowsWithGroup()) {
      report.warn(
          "it has had more than %d members, and each message under %s costs time for every one of them. Prefer lazy-pi"
              .formatted(LARGE_FOR_VECTORS, settings.protocol().name()));
    }
    return ledger;
  }

  /** Starts tracking the actor's messages, from the one after {@code first}. */
  public void join(Ledger ledger, Endpoint actor, Letter first) {
    // Posted first, so that the keeper knows the member before it hears of anything sent to it.
    loop.postUrgent(() -> keeper.admit(ledger, actor, first));
    actor.becomeMember(ledger);
  }

  public void leave(Ledger ledger, Endpoint actor, boolean failed) {
    actor.markStopped(failed);
    loop.post(() -> keeper.membership.left(ledger, actor));
  }

  public long round() {
    return gate.round();
  }

  /** Begins an interval, or returns null; the member is then nudged when it can try again. */
  public @Nullable Work open(
      Ledger ledger, Endpoint actor, boolean starting, long now, long dueAt) {
    return gate.open(ledger, actor, starting, now, dueAt);
  }

  private void opened(Work work) {
    loop.post(() -> keeper.frontier.opened(work));
  }

  void closed(Work work) {
    if (work.stops) {
      loop.postUrgent(() -> keeper.closed(work));
    } else {
      loop.post(() -> keeper.closed(work));
    }
  }

  public void failed(Failure failure) {
    loop.postUrgent(() -> keeper.failed(failure));
  }

  void mailArrived(Ledger ledger) {
    loop.post(() -> keeper.unstored.watchMail(ledger));
  }

  void commitSoon(long round) {
    loop.postUrgent(() -> keeper.commits.repliesWaitIn(round));
  }

  /** Reports that a member must stop, and returns the failure to stop it with. */
  public CheckpointException refusal(Ledger member, String what, Throwable cause) {
    return report.failed(member + " " + what + ", so it stops at its last checkpoint", cause);
  }

  /** Sends a letter to dead letters instead of to its receiver. */
  public void giveUp(Letter letter, Ledger receiver) {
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
    CommitRequest request = new CommitRequest(this, directory.startingWithMail(), false);
    return ask(request.result(), result -> keeper.request(request));
  }

  public CompletionStage<List<String>> unclaimed() {
    return ask(new CompletableFuture<>(), result -> result.complete(roster.unclaimed()));
  }

  public CompletionStage<Void> forget(String id) {
    CommitRequest request = new CommitRequest(this, List.of(), false);
    return ask(
        request.result(),
        result -> {
          Ledger ledger = roster.find(id);
          if (ledger != null && keeper.membership.forget(ledger)) {
            keeper.request(request);
          } else {
            String why = ledger == null ? "it has no such member" : "stop its actor first";
            request.fail(
                new CheckpointException(
                    "Cannot forget member %s in %s: %s.".formatted(Report.quote(id), this, why)));
          }
        });
  }

  private CompletionStage<Done> commitForShutdown() {
    CommitRequest request = new CommitRequest(this, List.of(), true);
    finalCommit = request;
    // A failure has been logged with its cause, and must not hold the shutdown up.
    return ask(request.result(), result -> keeper.request(request))
        .thenCompose(stored -> store.finishCleanUp())
        .handle((stored, failure) -> Done.getInstance());
  }

  /** Notes that the store could not be read. No member has started, so a shutdown need not wait. */
  void loadFailed(CheckpointException cause) {
    CommitRequest request = finalCommit;
    if (request != null) {
      request.fail(cause);
    }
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
          CheckpointException refusal = keeper.refusal();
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
    return "group " + Report.quote(settings.name());
  }
}
