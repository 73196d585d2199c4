package io.pekkocic.testkit.internal.sweep;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.actor.typed.Signal;

/** The scenario played to its end with no crash, and what a crash would have left on the way. */
final class CleanRun implements AutoCloseable {
  static final String LOSES_INPUT = "input from outside the group would be lost";

  private static final Duration WAIT_FOR_STRAGGLERS = Duration.ofMillis(100);

  private final List<Move> moves = new ArrayList<>();
  private final List<Turns.Turn> turns = new ArrayList<>();
  private final List<Map<String, Insides>> insides = new ArrayList<>();
  private final List<CrashPoint> points = new ArrayList<>();
  private final Map<Integer, String> skipped = new TreeMap<>();
  private Outcome outcome = new Outcome(List.of(), Map.of());
  private List<Value> script = List.of();
  private List<Alarm> firstAlarms = List.of();
  private boolean routed;

  private CleanRun() {}

  static CleanRun play(Disk empty, Consumer<Script> scenario) throws InterruptedException {
    CleanRun clean = new CleanRun();
    boolean played = false;
    try (Run run = new Run(empty.copy(), new Cast(), 0)) {
      run.start(scenario);
      clean.play(run);
      played = true;
      return clean;
    } finally {
      if (!played) {
        clean.close();
      }
    }
  }

  private void play(Run run) throws InterruptedException {
    checkMembers(run);
    script = run.script();
    firstAlarms = run.alarms();
    insides.add(run.turns().look());
    drain(run, input -> true);
    for (int index = 0; index < run.steps().size(); index++) {
      if (run.steps().get(index) instanceof Script.Tell tell) {
        tell(run, index, tell);
      } else if (run.steps().get(index) instanceof Script.Wait wait) {
        passTime(run, wait.time());
      }
    }
    for (HoldingScheduler.Held timer : run.scheduler().waiting()) {
      if (!timer.isCancelled()) {
        fire(run, timer);
      }
    }
    if (run.awaitInput(WAIT_FOR_STRAGGLERS)) {
      throw new AssertionError(
          "The scenario is not repeatable: a member gets input from outside after its end. Give the actors futures that are complete, or use Checkpointed.actor, whose futures are awaited.");
    }
    outcome = run.outcome();
    routed = run.turns().hasRouted();
  }

  private void tell(Run run, int index, Script.Tell tell) throws InterruptedException {
    Object message = tell.envelope().message();
    boolean toMember = run.turns().memberAt(tell.receiver()) != null;
    moves.add(new Move.Tell(index));
    run.tell(index);
    drain(run, input -> !toMember || input == message);
  }

  private void passTime(Run run, Duration time) throws InterruptedException {
    HoldingScheduler clock = run.scheduler();
    long end = clock.now() + time.toNanos();
    for (var due = clock.advanceTowards(end); due != null; due = clock.advanceTowards(end)) {
      fire(run, due);
    }
  }

  private void fire(Run run, HoldingScheduler.Held timer) throws InterruptedException {
    moves.add(new Move.Fire(timer.alarm()));
    checkLength(moves.size());
    run.fire(timer);
    drain(run, input -> true);
  }

  /** Runs members until none has a letter. The first may be input that the last move has caused. */
  private void drain(Run run, Predicate<Object> isFromMove) throws InterruptedException {
    boolean first = true;
    for (Turns.Turn turn = run.step(); turn != null; turn = run.step()) {
      if (turn.isFromOutside()
          && !isOwnEvent(turn.sent())
          && !(first && isFromMove.test(turn.sent()))) {
        skipSinceLastTurnOf(turn.member());
      }
      first = false;
      turns.add(turn);
      checkLength(turns.size());
      checkMembers(run);
      insides.add(run.turns().look());
      run.whyNoCrashNow()
          .ifPresentOrElse(why -> skipped.put(turns.size(), why), () -> addPoint(run));
    }
  }

  private void addPoint(Run run) {
    points.add(
        new CrashPoint(
            turns.size(),
            run.disk().copy(),
            run.turns().cast(),
            moves.size(),
            run.outputCount(),
            run.alarms()));
  }

  private static boolean isOwnEvent(Object sent) {
    return sent instanceof Signal || sent instanceof Terminated || Delivery.isCarrier(sent);
  }

  /** The input may have been on its way, where no line holds it, since the member asked for it. */
  private void skipSinceLastTurnOf(String member) {
    int last = turns.stream().map(Turns.Turn::member).toList().lastIndexOf(member) + 1;
    while (!points.isEmpty() && points.get(points.size() - 1).message() >= last) {
      CrashPoint point = points.remove(points.size() - 1);
      point.disk().close();
      skipped.put(point.message(), LOSES_INPUT);
    }
  }

  private void checkLength(int length) {
    if (length > Run.MOST_MESSAGES) {
      throw new AssertionError(
          "The scenario is too long: it goes on after %d messages, and each takes an actor system of its own. Shorten it, or let less time pass."
              .formatted(Run.MOST_MESSAGES));
    }
  }

  private void checkMembers(Run run) {
    if (run.hasFailedMember()) {
      throw new AssertionError(
          "A member fails for good with no crash at all, %s. %s"
              .formatted(
                  turns.isEmpty() ? "as it starts" : "at " + describe(turns.size()),
                  run.lastFailure().orElse("Its failure has been logged.")));
    }
  }

  String describe(int message) {
    Turns.Turn turn = turns.get(message - 1);
    return "message %d, %s to member \"%s\"".formatted(message, turn.message(), turn.member());
  }

  /** Returns what the members held after so many messages. */
  Map<String, Insides> insidesAfter(int messages) {
    return insides.get(messages);
  }

  int messages() {
    return turns.size();
  }

  /** Returns the point from which the whole run can be played again. */
  CrashPoint beginning(Disk empty) {
    return new CrashPoint(0, empty, new Cast(), 0, 0, firstAlarms);
  }

  /** Fails unless another reading of the scenario has the same steps. */
  void checkScript(List<Value> again) {
    for (int i = 0; i < Math.max(script.size(), again.size()); i++) {
      if (i >= Math.min(script.size(), again.size()) || !script.get(i).isSameAs(again.get(i))) {
        throw new AssertionError(
            "The scenario is not repeatable: it has %s in one run, and %s in another. It is called for each run, so make random values and times outside it."
                .formatted(
                    i < script.size() ? script.get(i) : "nothing more",
                    i < again.size() ? again.get(i) : "nothing more"));
      }
    }
  }

  List<Move> moves() {
    return moves;
  }

  List<CrashPoint> points() {
    return points;
  }

  /** Returns why no crash is tried after a message, by its number. */
  Map<Integer, String> skipped() {
    return skipped;
  }

  Outcome outcome() {
    return outcome;
  }

  boolean hasRouted() {
    return routed;
  }

  @Override
  public void close() {
    points.forEach(point -> point.disk().close());
  }
}
