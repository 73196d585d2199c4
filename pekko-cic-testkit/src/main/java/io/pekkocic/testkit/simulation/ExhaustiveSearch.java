package io.pekkocic.testkit.simulation;

import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.testkit.internal.Move;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/**
 * A depth-first search of every {@link Schedule}, repeated with growing bounds so that the first
 * counterexample is a smallest one. It remembers no states, so it needs almost no memory.
 */
final class ExhaustiveSearch {
  // Roughly how a pass grows with each message and each checkpoint. Only for reporting progress.
  private static final double GROWTH_PER_MESSAGE = 20;
  private static final double GROWTH_PER_CHECKPOINT = 5;
  private static final int STATES_PER_REPORT = 1 << 16;

  private final Bounds bounds;
  private final DoubleConsumer progress;
  private final Schedule schedule;
  private final SmallRun[] runAtDepth;
  private List<Move> smallest = List.of();
  private long states;
  private long visits;
  private double done;

  ExhaustiveSearch(ProtocolType protocol, Bounds bounds, DoubleConsumer progress) {
    if (bounds.processes() + bounds.messages() + bounds.checkpoints() > SmallRun.MAX_INTERVALS) {
      throw new IllegalArgumentException(
          "Processes, messages and checkpoints add up to more than "
              + SmallRun.MAX_INTERVALS
              + ", which is far too many to try every run. Lower them, or try random runs.");
    }
    this.bounds = bounds;
    this.progress = progress;
    schedule = new Schedule(bounds.processes());
    runAtDepth = new SmallRun[2 * bounds.messages() + bounds.checkpoints() + 1];
    runAtDepth[0] = new SmallRun(protocol, bounds);
    for (int depth = 1; depth < runAtDepth.length; depth++) {
      runAtDepth[depth] = new SmallRun(runAtDepth[0]);
    }
  }

  Exploration run() {
    for (int messages = 0; messages <= bounds.messages(); messages++) {
      for (int checkpoints = 0; checkpoints <= bounds.checkpoints(); checkpoints++) {
        double share =
            share(GROWTH_PER_MESSAGE, bounds.messages() - messages)
                * share(GROWTH_PER_CHECKPOINT, bounds.checkpoints() - checkpoints);
        search(new Bounds(bounds.processes(), messages, checkpoints), share);
        if (!smallest.isEmpty()) {
          return new Exploration(states, Optional.of(Move.toScenario(smallest)));
        }
      }
    }
    return new Exploration(states, Optional.empty());
  }

  private void search(Bounds pass, double share) {
    // An earlier pass has counted the states that leave some of this one's bounds unused.
    states += schedule.uses(pass) ? 1 : 0;
    if (++visits % STATES_PER_REPORT == 0) {
      progress.accept(done);
    }
    int depth = schedule.length();
    List<Move> moves = schedule.nextMoves(pass);
    done += moves.isEmpty() ? share : 0;
    for (Move move : moves) {
      if (!smallest.isEmpty() && depth + 1 >= smallest.size()) {
        return;
      }
      schedule.push(move);
      if (runAtDepth[depth + 1].follow(runAtDepth[depth], move)) {
        states++;
        smallest = schedule.moves();
      } else {
        search(pass, share / moves.size());
      }
      schedule.pop();
    }
  }

  /** The share of a geometric series that falls to the term {@code fromLast} before its last. */
  private static double share(double growth, int fromLast) {
    return (1 - 1 / growth) / Math.pow(growth, fromLast);
  }
}
