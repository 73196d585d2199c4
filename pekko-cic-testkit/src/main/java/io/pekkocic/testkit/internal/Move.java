package io.pekkocic.testkit.internal;

import io.pekkocic.testkit.history.Scenario;
import io.pekkocic.testkit.history.Step;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A scenario's {@link Step} in the form that searches use, with numbers from 0 for names.
 *
 * @param message the message that is sent or received
 * @param to the process that the message is for
 */
public record Move(Kind kind, int process, int message, int to) {
  private static final int NONE = -1;

  public enum Kind {
    SEND,
    RECEIVE,
    CHECKPOINT
  }

  public static Move send(int process, int message, int to) {
    return new Move(Kind.SEND, process, message, to);
  }

  public static Move checkpoint(int process) {
    return new Move(Kind.CHECKPOINT, process, NONE, NONE);
  }

  /** Returns the delivery of what this move sends. */
  public Move receive() {
    return new Move(Kind.RECEIVE, to, message, to);
  }

  /** Names the processes, leaving out unused ones at the end. */
  public static Scenario toScenario(List<Move> moves) {
    int last = moves.stream().mapToInt(move -> Math.max(move.process, move.to)).max().orElse(0);
    return Scenario.of(
        IntStream.rangeClosed(0, last).mapToObj(Move::processName).toList(),
        moves.stream().map(Move::toStep).toList());
  }

  private Step toStep() {
    return switch (kind) {
      case SEND -> new Step.Send(processName(process), "m" + (message + 1), processName(to));
      case RECEIVE -> new Step.Receive(processName(process), "m" + (message + 1));
      case CHECKPOINT -> new Step.TakeCheckpoint(processName(process));
    };
  }

  private static String processName(int process) {
    return "P" + (process + 1);
  }
}
