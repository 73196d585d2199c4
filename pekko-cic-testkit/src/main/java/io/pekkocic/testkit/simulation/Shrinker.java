package io.pekkocic.testkit.simulation;

import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;

/** Makes a failing run smaller by delta debugging: it leaves out ever shorter stretches. */
final class Shrinker {
  private final Predicate<List<Move>> fails;
  private List<Move> smallest;

  private Shrinker(List<Move> failing, Predicate<List<Move>> fails) {
    this.fails = fails;
    smallest = failing;
  }

  /** Returns a run that still fails, but would not with any one move left out. */
  static List<Move> shrink(List<Move> failing, Predicate<List<Move>> fails) {
    Shrinker shrinker = new Shrinker(failing, fails);
    List<Move> before;
    do {
      before = shrinker.smallest;
      for (int length = before.size() / 2; length >= 1; length /= 2) {
        shrinker.leaveOutStretches(length);
      }
      shrinker.numberProcessesInOrder();
    } while (!shrinker.smallest.equals(before));
    return shrinker.smallest;
  }

  private void leaveOutStretches(int length) {
    for (int end = smallest.size(); end > 0; end = Math.min(end - length, smallest.size())) {
      List<Move> rest = new ArrayList<>(smallest);
      rest.subList(Math.max(0, end - length), end).clear();
      keepIfFailing(renumbered(rest, process -> process));
    }
  }

  private void numberProcessesInOrder() {
    Map<Integer, Integer> numbers = new HashMap<>();
    keepIfFailing(
        renumbered(smallest, process -> numbers.computeIfAbsent(process, p -> numbers.size())));
  }

  private void keepIfFailing(List<Move> candidate) {
    if (fails.test(candidate)) {
      smallest = candidate;
    }
  }

  /** Numbers the messages in order, and drops the delivery of any that is no longer sent. */
  private static List<Move> renumbered(List<Move> moves, IntUnaryOperator numberOf) {
    Map<Integer, Move> sends = new HashMap<>();
    List<Move> result = new ArrayList<>();
    for (Move move : moves) {
      if (move.kind() == Move.Kind.CHECKPOINT) {
        result.add(Move.checkpoint(numberOf.applyAsInt(move.process())));
      } else if (move.kind() == Move.Kind.SEND) {
        int from = numberOf.applyAsInt(move.process());
        Move send = Move.send(from, sends.size(), numberOf.applyAsInt(move.to()));
        sends.put(move.message(), send);
        result.add(send);
      } else if (sends.containsKey(move.message())) {
        result.add(sends.get(move.message()).receive());
      }
    }
    return result;
  }
}
