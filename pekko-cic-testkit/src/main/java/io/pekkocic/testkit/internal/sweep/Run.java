package io.pekkocic.testkit.internal.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.jspecify.annotations.Nullable;

/** One actor system, in which a scenario's members handle one message at a time. */
final class Run implements AutoCloseable {
  static final int MOST_MESSAGES = 200;

  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Duration PATIENCE_FOR_FUTURE = Duration.ofSeconds(2);
  private static final long POLL_NANOS = 200_000;

  private static final String REFUSAL = ", so it stops at its last checkpoint";

  // How a checkpoint holds an ask or a piped future.
  private static final String AWAITED_RESULT = "result";
  private static final int NUMBER = 1;
  private static final int DEADLINE = 2;

  private final Disk disk;
  private final ActorTestKit actors;
  private final Groups groups;
  private final HoldingScheduler scheduler;
  private final Turns turns;
  private final Script script;
  private final List<Outcome.Output> outputs = new ArrayList<>();
  private final Set<Long> overdueFutures = new HashSet<>();
  private int moves;
  private int messages;
  private boolean stored;

  /** Starts a system on the disk, which it closes in the end, as if so many moves had been made. */
  Run(Disk disk, Cast cast, int moves) {
    this.disk = disk;
    this.moves = moves;
    Config config = disk.config();
    Config paced =
        ConfigFactory.parseMap(
                Map.of(
                    "pekko.scheduler.implementation",
                    HoldingScheduler.class.getName(),
                    "pekko.cic.run-plain",
                    "off"))
            .withFallback(SerialExecutor.everywhereIn(config));
    actors = ActorTestKit.create("test", paced.withFallback(config));
    groups = Groups.of(actors.system());
    scheduler = (HoldingScheduler) actors.system().classicSystem().scheduler();
    turns = new Turns(cast);
    script = new Script(actors);
    groups.observe(turns);
    scheduler.holdTasksOf(turns);
  }

  /** Spawns the scenario's actors, and lets them start. */
  void start(Consumer<Script> scenario) throws InterruptedException {
    script.read(scenario);
    settle();
    // Every start tells outsiders the same again, and no checkpoint can prevent that.
    outputs.clear();
  }

  void tell(int step) throws InterruptedException {
    moves++;
    Script.Tell tell = (Script.Tell) script.steps().get(step);
    tell.receiver().tell(tell.envelope().message(), tell.envelope().sender());
    settle();
  }

  /** Fires a timer. With null the move only counts: this run lacks the timer that another had. */
  void fire(HoldingScheduler.@Nullable Held timer) throws InterruptedException {
    moves++;
    if (timer != null) {
      scheduler.fire(timer);
      settle();
    }
  }

  /** Has one member handle one letter, and returns null if none has any. */
  Turns.@Nullable Turn step() throws InterruptedException {
    Turns.Turn turn = turns.next();
    if (turn != null) {
      messages++;
      settle();
    }
    return turn;
  }

  /** Waits until every member has started, and all that can be is stored. */
  private void settle() throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    Activity activity = scheduler.activity();
    while (true) {
      if (!activity.awaitRest(deadline) || System.nanoTime() - deadline > 0) {
        throw stuck();
      }
      long begun = activity.begun();
      // The keeper has then acted on all that members have told it.
      for (Group group : groups.started()) {
        await(group.unclaimed().toCompletableFuture(), deadline, () -> false);
      }
      if (!activity.awaitRest(deadline) || activity.begun() != begun || turns.startNext()) {
        continue;
      }
      stored = !turns.holdsCommitUp() && commit(deadline);
      if (activity.awaitRest(deadline) && activity.begun() == begun && !awaitFuture()) {
        break;
      }
    }
    for (Script.Heard heard = script.takeHeard(); heard != null; heard = script.takeHeard()) {
      outputs.add(new Outcome.Output(moves, heard.probe(), heard.message()));
    }
  }

  private boolean commit(long deadline) throws InterruptedException {
    for (Group group : groups.started()) {
      if (!await(group.commit().toCompletableFuture(), deadline, turns::holdsCommitUp)) {
        return false;
      }
    }
    return true;
  }

  /** Returns false if the result is a failure, which the group's status has too, or is given up. */
  private boolean await(CompletableFuture<?> result, long deadline, BooleanSupplier giveUp)
      throws InterruptedException {
    while (!giveUp.getAsBoolean()) {
      try {
        result.get(POLL_NANOS, TimeUnit.NANOSECONDS);
        return true;
      } catch (ExecutionException e) {
        return false;
      } catch (TimeoutException e) {
        if (System.nanoTime() - deadline > 0) {
          throw stuck();
        }
      }
    }
    return false;
  }

  private AssertionError stuck() {
    return new AssertionError(
        "The actors have not come to rest %d seconds after message %d. Here each dispatcher has one thread, so no handler may block on another actor or on a task of its own dispatcher.%s"
            .formatted(PATIENCE.toSeconds(), messages, lastFailure().map(" "::concat).orElse("")));
  }

  /** Gives a piped future time, so that its result has the same place in every run. */
  private boolean awaitFuture() throws InterruptedException {
    List<Long> futures =
        awaitedResults()
            .filter(item -> item.numbers().get(DEADLINE) < 0)
            .map(item -> item.numbers().get(NUMBER))
            .toList();
    if (!stored || overdueFutures.containsAll(futures)) {
      return false;
    }
    boolean came = awaitInput(PATIENCE_FOR_FUTURE);
    if (!came) {
      overdueFutures.addAll(futures);
    }
    return came;
  }

  /** Tells whether a member gets input from outside within that time. */
  boolean awaitInput(Duration time) throws InterruptedException {
    long deadline = System.nanoTime() + time.toNanos();
    while (!turns.holdsCommitUp() && System.nanoTime() - deadline < 0) {
      TimeUnit.NANOSECONDS.sleep(POLL_NANOS);
    }
    return turns.holdsCommitUp();
  }

  private Stream<SavedContext.Item> awaitedResults() {
    return turns.members().stream()
        .filter(MemberRecord::hasActor)
        .flatMap(member -> member.latest().saved().items().stream())
        .filter(item -> item.kind().equals(AWAITED_RESULT));
  }

  /** Says why a crash now could change the outcome of a correct program, if it could. */
  Optional<String> whyNoCrashNow() {
    if (!stored) {
      return Optional.of(CleanRun.LOSES_INPUT);
    } else if (awaitedResults().findAny().isPresent()) {
      return Optional.of("an ask or a future would end as interrupted");
    } else if (turns.members().stream().anyMatch(this::wouldBeSpawnedAgain)) {
      return Optional.of("the scenario would spawn a member again that has stopped");
    }
    return Optional.empty();
  }

  private boolean wouldBeSpawnedAgain(MemberRecord member) {
    Endpoint actor = member.endpoint();
    return !member.hasActor() && actor != null && actor.birth() == null;
  }

  Optional<String> lastFailure() {
    return groups.started().stream()
        .flatMap(group -> group.status().lastFailure().stream())
        .findFirst();
  }

  /** Tells whether a member was refused, or has failed with no member above it to take that up. */
  boolean hasFailedMember() {
    return lastFailure().filter(failure -> failure.contains(REFUSAL)).isPresent()
        || turns.members().stream()
            .map(MemberRecord::endpoint)
            .anyMatch(actor -> actor != null && actor.hasFailed() && actor.birth() == null);
  }

  Outcome outcome() {
    Map<String, Value> states = new TreeMap<>();
    turns.look().forEach((member, insides) -> states.put(member, insides.saved()));
    return new Outcome(List.copyOf(outputs), states);
  }

  List<Alarm> alarms() {
    return scheduler.waiting().stream().map(HoldingScheduler.Held::alarm).toList();
  }

  int outputCount() {
    return outputs.size();
  }

  int messages() {
    return messages;
  }

  List<Script.Step> steps() {
    return script.steps();
  }

  List<Value> script() {
    return script.steps().stream()
        .map(
            step ->
                step instanceof Script.Tell tell
                    ? Values.ofMessage(tell.envelope().message())
                    : Value.leaf("", step.toString()))
        .toList();
  }

  Turns turns() {
    return turns;
  }

  HoldingScheduler scheduler() {
    return scheduler;
  }

  Disk disk() {
    return disk;
  }

  @Override
  public void close() {
    try {
      groups.halt();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    ActorTestKit.shutdown(actors.system(), PATIENCE, false);
    disk.close();
  }
}
