package io.pekkocic;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How a group is doing, at one moment. Counts start with the actor system, and take in a member's
 * work at its next checkpoint. In a cluster, counts of checkpoints and messages are those of the
 * node that is asked. Not for users to implement: later releases add methods.
 */
public interface GroupStatus {

  /** Returns the group's name. */
  String group();

  /** Returns the protocol's name. */
  String protocol();

  /**
   * Tells whether the group has loaded its line, its last commit succeeded, and {@link
   * #storedLineAge} is within {@code commit.max-lag} plus {@code commit.interval} plus 10 seconds.
   * It is false too while a member stays stopped because the group refused it, as for a state that
   * cannot be saved or restored. A member that its own failure has stopped does not make it false.
   */
  boolean isHealthy();

  /** Returns the number of the newest stored line. */
  OptionalLong storedLine();

  /** Returns the age of the oldest work that a crash would lose now: zero when all is stored. */
  Duration storedLineAge();

  /** Returns up to 20 members that the line waits for, the longest overdue first. */
  List<String> waitingFor();

  /** Returns how many checkpoints members took at their own pace or on request. */
  long basicCheckpoints();

  /** Returns how many checkpoints the protocol forced. */
  long forcedCheckpoints();

  /** Returns how many handled messages and held replies wait for the line to pass them. */
  long retainedMessages();

  /** Returns how many messages members handled that no member of the group had sent. */
  long outsideInputs();

  /** Returns how many lines were stored. */
  long commits();

  /** Returns how many bytes were written for all those lines. */
  long committedBytes();

  /** Returns how long the last line took to store. */
  Duration lastCommitTime();

  /** Returns how many bytes were written for the last line. */
  long lastCommitBytes();

  /** Returns how often failures made members roll back. */
  long rollbacks();

  /** Returns how many attempts to store a line failed. */
  long failedCommits();

  /** Returns how many members a failure or a refusal has stopped, and have not started again. */
  int stoppedMembers();

  /** Returns how many messages are {@linkplain CheckpointGroup#setAside set aside} at present. */
  int setAsideMessages();

  /** Returns the last failure of a member or of the store, as it was logged. */
  Optional<String> lastFailure();

  /** Returns what was loaded from the store, if it held a line. */
  Optional<Recovery> lastRecovery();

  /** The loading of a stored line. Not for users to implement. */
  interface Recovery {

    /** Returns the line's number. */
    long line();

    /** Returns how many members it held. */
    int members();

    /** Returns how many messages it held in transit, to be delivered again. */
    long replayedMessages();

    /** Returns how long it took to load. */
    Duration time();
  }
}
