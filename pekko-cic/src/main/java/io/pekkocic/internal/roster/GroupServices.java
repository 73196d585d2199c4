package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.settings.TimeSource;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** What a group's decisions need from the world: an actor system's, or a simulation's. */
public interface GroupServices extends TimeSource {
  GroupSettings settings();

  Instant wallTime();

  Reports report();

  Intake intake();

  boolean spansCluster();

  /** Throws a {@link CheckpointException} if such a message could not be stored. */
  void verify(Object message, boolean strict);

  /** Returns the name of the class of a letter's message. */
  String typeOf(Letter letter);

  /** Estimates how many bytes of heap a letter's content or a held action keeps alive. */
  long sizeOf(Object retained);

  /** Spends a letter, and sends it to dead letters instead of to its receiver. */
  void giveUp(Letter letter, MemberRecord receiver);

  /** Runs held actions, now that their work is stored, and only then completes the commits. */
  void release(List<Runnable> held, List<CompletableFuture<Void>> commits);

  /** Reports that a member must stop, and returns the failure to stop it with. */
  default CheckpointException refusal(MemberRecord member, String what, Throwable cause) {
    return report().failed(member + " " + what + ", so it stops at its last checkpoint", cause);
  }
}
