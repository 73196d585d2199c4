package io.pekkocic.internal.status;

import io.pekkocic.GroupEvent;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.group.Diagnosis;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One group, as one node sees it. Nothing here may hold the message of an exception, which can
 * quote a state or a message: not a description, a last failure, or why a message is set aside.
 *
 * @param lateAfterMillis the age above which the line is late, or null if there is no bound
 * @param lineAgePeaksMillis the greatest age in each second up to now, or null where none was read
 * @param heldBackBy the members that the late line waits for, the longest overdue first
 * @param commits the newest first
 * @param events all but commits, the newest first
 */
record GroupReport(
    String name,
    String protocol,
    boolean healthy,
    @Nullable Long line,
    long lineAgeMillis,
    @Nullable Long lateAfterMillis,
    List<@Nullable Long> lineAgePeaksMillis,
    Diagnosis.Obstacle obstacle,
    List<String> heldBackBy,
    Counts counts,
    @Nullable Recovery recovery,
    List<Commit> commits,
    List<Event> events,
    List<Diagnosis.Stopped> stopped,
    List<SetAside> setAside) {

  /** Totals, where the lists may be cut short. */
  record Counts(
      long commits, long failedCommits, long rollbacks, long retained, int stopped, int setAside) {}

  record Recovery(long line, int members, long replayedMessages, long millis) {}

  record Commit(String time, long line, long bytes, double millis) {}

  record Event(String time, GroupEvent.Kind kind, String summary) {}

  record SetAside(String id, String time, @Nullable String sender, String receiver, String type) {
    static SetAside of(SetAsideMessage message) {
      return new SetAside(
          message.id(),
          Json.time(message.time()),
          message.sender().orElse(null),
          message.receiver(),
          message.type());
    }
  }
}
