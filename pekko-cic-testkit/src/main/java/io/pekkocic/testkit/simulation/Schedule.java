package io.pekkocic.testkit.simulation;

import io.pekkocic.testkit.internal.Move;
import java.util.ArrayList;
import java.util.List;

/**
 * A sequence of moves that grows and shrinks at its end, and the moves worth trying next.
 *
 * <p>Two reductions keep those few. <em>Partial order</em>: the order of independent moves changes
 * nothing, so only the order in which the lowest-numbered process that can move does so is tried.
 * <em>Symmetry</em>: processes are numbered in the order in which they are first mentioned. Every
 * run has a form that obeys both: play it lowest number first, and number a process when it is
 * first sent to, or when no numbered one can move.
 */
final class Schedule {
  private final int processes;
  private final List<Move> moves = new ArrayList<>();
  private int messages;
  private int checkpoints;
  private long inTransit;

  Schedule(int processes) {
    this.processes = processes;
  }

  List<Move> moves() {
    return List.copyOf(moves);
  }

  int length() {
    return moves.size();
  }

  boolean uses(Bounds bounds) {
    return messages == bounds.messages() && checkpoints == bounds.checkpoints();
  }

  void push(Move move) {
    moves.add(move);
    count(move, 1);
  }

  void pop() {
    count(moves.remove(moves.size() - 1), -1);
  }

  List<Move> nextMoves(Bounds bounds) {
    List<Move> next = new ArrayList<>();
    int mentioned = mentionedProcesses();
    for (int process = 0; process <= Math.min(mentioned, processes - 1); process++) {
      // Since a higher process moved, only a move that has become possible since then is in turn.
      int since = lastMoveAbove(process);
      boolean inTurn = since < 0;
      for (int i = Math.max(since, 0); i < moves.size(); i++) {
        inTurn |= moves.get(i).process() == process;
      }
      for (int i = inTurn ? 0 : since; i < moves.size(); i++) {
        Move move = moves.get(i);
        if (move.kind() == Move.Kind.SEND && move.to() == process && isInTransit(move)) {
          next.add(move.receive());
        }
      }
      if (inTurn && checkpoints < bounds.checkpoints()) {
        next.add(Move.checkpoint(process));
      }
      if (inTurn && messages < bounds.messages()) {
        int lastReceiver = Math.min(Math.max(mentioned, process + 1), processes - 1);
        for (int to = 0; to <= lastReceiver; to++) {
          if (to != process) {
            next.add(Move.send(process, messages, to));
          }
        }
      }
    }
    return next;
  }

  private boolean isInTransit(Move send) {
    return (inTransit & 1L << send.message()) != 0;
  }

  private int mentionedProcesses() {
    int highest = -1;
    for (Move move : moves) {
      highest = Math.max(highest, Math.max(move.process(), move.to()));
    }
    return highest + 1;
  }

  private int lastMoveAbove(int process) {
    int i = moves.size() - 1;
    while (i >= 0 && moves.get(i).process() <= process) {
      i--;
    }
    return i;
  }

  private void count(Move move, int change) {
    if (move.kind() == Move.Kind.CHECKPOINT) {
      checkpoints += change;
    } else {
      inTransit ^= 1L << move.message();
      messages += move.kind() == Move.Kind.SEND ? change : 0;
    }
  }
}
