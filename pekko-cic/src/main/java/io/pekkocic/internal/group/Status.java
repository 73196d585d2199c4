package io.pekkocic.internal.group;

import io.pekkocic.GroupStatus;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** A group's status at one moment. */
record Status(
    String group,
    String protocol,
    boolean isHealthy,
    OptionalLong storedLine,
    Duration storedLineAge,
    List<String> waitingFor,
    long basicCheckpoints,
    long forcedCheckpoints,
    long retainedMessages,
    long outsideInputs,
    long commits,
    long committedBytes,
    Duration lastCommitTime,
    long lastCommitBytes,
    long rollbacks,
    long failedCommits,
    int stoppedMembers,
    int setAsideMessages,
    Optional<String> lastFailure,
    Optional<Recovery> lastRecovery)
    implements GroupStatus {

  record Recovered(long line, int members, long replayedMessages, Duration time)
      implements Recovery {}
}
