package io.pekkocic.internal.commit;

import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A wish that all work so far be stored, and how far the line has come towards it. */
public final class CommitRequest {
  private static final long INPUT_PATIENCE_AT_SHUTDOWN = 5_000 * Clock.MILLISECOND;

  public enum Progress {
    WAITING,
    NEEDS_ROUND,
    IN_LINE
  }

  private final GroupServices group;
  private final CompletableFuture<Void> result;
  private final boolean isFinal;
  private final long askedAt;
  private final List<Endpoint> starting;
  private @Nullable Map<MemberRecord, Position> inputs;
  private long round;
  private long nextRoundAt;
  private boolean sealed;
  private boolean inLine;
  private int failures;

  /** Creates a request. A final one also keeps members from handling anything afterwards. */
  public CommitRequest(
      GroupServices group,
      CompletableFuture<Void> result,
      List<Endpoint> startingWithMail,
      boolean isFinal) {
    this.group = group;
    this.result = result;
    this.starting = new ArrayList<>(startingWithMail);
    this.isFinal = isFinal;
    askedAt = group.now();
  }

  public CompletableFuture<Void> result() {
    return result;
  }

  public boolean isFinal() {
    return isFinal;
  }

  public boolean isInLine() {
    return inLine;
  }

  public int countFailure() {
    return ++failures;
  }

  public void fail(Exception cause) {
    result.completeExceptionally(cause);
  }

  public Progress progress(long now, Gate gate, Frontier frontier, PendingChanges unstored) {
    if (inLine) {
      return Progress.IN_LINE;
    }
    if (round == 0) {
      round = gate.round() + 1;
    }
    boolean inputsDone =
        sealed
            || areInputsInLine(unstored)
            || (isFinal && now - askedAt > INPUT_PATIENCE_AT_SHUTDOWN);
    if (inputsDone && isFinal && !sealed) {
      sealed = true;
      gate.close(Gate.Reason.SHUTDOWN);
      round = gate.round() + 1;
    }
    if (frontier.hasPassed(round) && inputsDone) {
      inLine = true;
      return Progress.IN_LINE;
    }
    if (inputsDone ? gate.round() < round : frontier.size() > 0 && now >= nextRoundAt) {
      // While members work through a backlog, rounds grow rarer.
      nextRoundAt = gate.round() < round ? now : now + (now - askedAt) / 4;
      return Progress.NEEDS_ROUND;
    }
    return Progress.WAITING;
  }

  private boolean areInputsInLine(PendingChanges unstored) {
    starting.removeIf(
        actor -> {
          MemberRecord ledger = actor.ledger();
          return ledger == null
              ? actor.isOutsider()
              : ledger.group() != group || actor.isAdmitted();
        });
    if (!starting.isEmpty()) {
      return false;
    }
    if (inputs == null) {
      inputs = unstored.lastInputs();
    }
    inputs.entrySet().removeIf(this::isSettled);
    return inputs.isEmpty();
  }

  private boolean isSettled(Map.Entry<MemberRecord, Position> input) {
    MemberRecord member = input.getKey();
    if (member.isDropped() || !member.hasOrAwaitsActor()) {
      return true;
    }
    if (input.getValue().last().isVoidIn(group)) {
      // It was a timer's, or has been given up. The line need not have passed those before it.
      Position earlier = member.lastInputUpTo(input.getValue().index());
      if (earlier == null) {
        return true;
      }
      input.setValue(earlier);
    }
    return member.inLine().position().index() >= input.getValue().index();
  }
}
