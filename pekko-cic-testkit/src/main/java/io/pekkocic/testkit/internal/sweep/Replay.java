package io.pekkocic.testkit.internal.sweep;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The scenario from one point on, played in a new actor system with the clean run's moves.
 *
 * @param insides what the members held when they had started again
 * @param lostAlarms the timers that they had before the crash, and not then
 */
record Replay(
    Map<String, Insides> insides,
    List<Alarm> lostAlarms,
    Outcome outcome,
    Optional<String> failure) {
  /** Recovery may take more messages, to fill a cache again. */
  private static final int MOST_MESSAGES = 5 * Run.MOST_MESSAGES;

  static Replay play(CleanRun clean, CrashPoint point, Consumer<Script> scenario)
      throws InterruptedException {
    try (Run run = new Run(point.disk().copy(), point.cast().copy(), point.moves())) {
      run.start(scenario);
      clean.checkScript(run.script());
      Map<String, Insides> insides = run.turns().look();
      List<HoldingScheduler.Held> surplus = new ArrayList<>(run.scheduler().waiting());
      List<Alarm> lost = new ArrayList<>();
      for (Alarm alarm : point.alarms()) {
        if (!surplus.remove(find(alarm, surplus))) {
          lost.add(alarm);
        }
      }
      drain(run);
      for (Move move : clean.moves().subList(point.moves(), clean.moves().size())) {
        if (move instanceof Move.Tell tell) {
          run.tell(tell.step());
        } else if (move instanceof Move.Fire fire) {
          run.fire(find(fire.alarm(), run.scheduler().waiting()));
        }
        drain(run);
      }
      // A timer that only the recovery has started must do no harm either.
      for (HoldingScheduler.Held timer : surplus) {
        if (run.scheduler().waiting().contains(timer)) {
          run.fire(timer);
          drain(run);
        }
      }
      Optional<String> failure =
          run.messages() >= MOST_MESSAGES
              ? Optional.of("The members were stopped after %d messages.".formatted(MOST_MESSAGES))
              : run.lastFailure();
      return new Replay(insides, lost, run.outcome(), failure);
    }
  }

  private static void drain(Run run) throws InterruptedException {
    boolean more = true;
    while (more && run.messages() < MOST_MESSAGES) {
      more = run.step() != null;
    }
  }

  private static HoldingScheduler.@Nullable Held find(
      Alarm alarm, List<HoldingScheduler.Held> timers) {
    List<HoldingScheduler.Held> alike =
        timers.stream().filter(timer -> timer.alarm().resembles(alarm)).toList();
    return alike.stream()
        .filter(timer -> timer.alarm().message().isSameAs(alarm.message()))
        .findFirst()
        .orElse(alike.isEmpty() ? null : alike.get(0));
  }
}
