package io.pekkocic.testkit.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Holds the reductions to an enumeration that has none. */
class ScheduleTest {
  private static final Bounds BOUNDS = new Bounds(3, 3, 1);
  private static final List<String> NAMINGS = List.of("abc", "acb", "bac", "bca", "cab", "cba");

  @Test
  void theReductionsLoseNoRun() {
    Map<String, List<Move>> all = new HashMap<>();
    enumerateNaively(List.of(), all);
    Set<String> expected = new HashSet<>();
    all.values().forEach(moves -> expected.add(shapeUnderAnyNaming(moves)));

    List<String> tried = new ArrayList<>();
    enumerate(new Schedule(BOUNDS.processes()), tried);

    assertThat(new HashSet<>(tried).equals(expected)).isTrue();
    assertThat(tried.size()).isLessThan(all.size() / 2);
  }

  private static void enumerate(Schedule schedule, List<String> shapes) {
    shapes.add(shapeUnderAnyNaming(schedule.moves()));
    for (Move move : schedule.nextMoves(BOUNDS)) {
      schedule.push(move);
      enumerate(schedule, shapes);
      schedule.pop();
    }
  }

  private static void enumerateNaively(List<Move> moves, Map<String, List<Move>> seen) {
    if (seen.putIfAbsent(shape(moves, "abc"), moves) != null) {
      return;
    }
    List<Move> sends = moves.stream().filter(move -> move.kind() == Move.Kind.SEND).toList();
    List<Move> next = new ArrayList<>(sends.stream().map(Move::receive).toList());
    next.removeAll(moves);
    long checkpoints = moves.stream().filter(move -> move.kind() == Move.Kind.CHECKPOINT).count();
    for (int process = 0; process < BOUNDS.processes(); process++) {
      if (checkpoints < BOUNDS.checkpoints()) {
        next.add(Move.checkpoint(process));
      }
      for (int to = 0; to < BOUNDS.processes(); to++) {
        if (to != process && sends.size() < BOUNDS.messages()) {
          next.add(Move.send(process, sends.size(), to));
        }
      }
    }
    for (Move move : next) {
      List<Move> longer = new ArrayList<>(moves);
      longer.add(move);
      enumerateNaively(longer, seen);
    }
  }

  private static String shapeUnderAnyNaming(List<Move> moves) {
    return Collections.min(NAMINGS.stream().map(names -> shape(moves, names)).toList());
  }

  /** What each process does, whatever the interleaving. A message is named by where it is sent. */
  private static String shape(List<Move> moves, String names) {
    Map<Integer, String> origins = new HashMap<>();
    List<String> lines = new ArrayList<>(names.chars().mapToObj(Character::toString).toList());
    for (Move move : moves) {
      String line = lines.get(move.process());
      String step =
          switch (move.kind()) {
            case CHECKPOINT -> "#";
            case RECEIVE -> "<" + origins.get(move.message());
            case SEND -> {
              origins.put(move.message(), line.substring(0, 1) + line.length());
              yield ">" + names.charAt(move.to());
            }
          };
      lines.set(move.process(), line + step);
    }
    Collections.sort(lines);
    return lines.toString();
  }
}
