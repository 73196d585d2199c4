package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.LineStore;
import java.time.Duration;
import java.util.List;

/**
 * What a group tells its operators. Each {@code what} reaches the status page, so it must not quote
 * a state, a message or an exception.
 */
public interface Reports {
  /** The counts since the group started, and how far its line is behind. */
  record Progress(
      long oldestAtRisk,
      long retainedMessages,
      List<String> waitingFor,
      long basicCheckpoints,
      long forcedCheckpoints,
      long outsideInputs) {}

  void progress(Progress progress);

  /** Notes that the store has been opened and held this line, or none if that is 0. */
  void loaded(long line, int members, long messages, Duration time);

  /** Notes when the write under way began, or {@link Clock#NEVER} if there is none. */
  void writingSince(long start);

  /** The store answers. Unless it is 0, the number is that of a line that it holds. */
  default void reached(long line) {}

  /** Reports a failure of the store, which is logged only now and then while it lasts. */
  default CheckpointException storeFailed(String what, Throwable cause) {
    return failed(what, cause);
  }

  void committed(LineStore.Receipt receipt, Duration time);

  CheckpointException commitFailed(Exception cause);

  void stalled(boolean now, String why);

  void delayed(String what);

  void warn(String what);

  CheckpointException failed(String what, Throwable cause);

  void rolledBack(Failure first, int members);

  void rolledBack(String what);

  /** Counts a member as stopped, until it takes a checkpoint again or leaves the group. */
  void stopped(MemberRecord member, boolean byRefusal);

  void stoppedNoMore(MemberRecord member);

  void countSetAside(int messages);
}
