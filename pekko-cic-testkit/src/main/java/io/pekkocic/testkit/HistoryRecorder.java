package io.pekkocic.testkit;

import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.testkit.history.History;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Records members in actor systems that a test starts itself, such as the nodes of a cluster in one
 * JVM, and merges what they do into one history. {@link CheckpointTestKit} has a recorder of its
 * own.
 */
public final class HistoryRecorder {
  private final Recorder recorder = new Recorder();

  /** Creates a recorder that has seen nothing. */
  public HistoryRecorder() {}

  /**
   * Records the members that start in this system from now on.
   *
   * @throws IllegalStateException if the system has another recorder, as a {@link
   *     CheckpointTestKit}'s does
   */
  public void attach(ActorSystem<?> system) {
    if (!Groups.of(system).observe(recorder)) {
      throw new IllegalStateException(
          "The actor system %s has another recorder, and can have only one. Take the history from that HistoryRecorder, or from the system's CheckpointTestKit."
              .formatted(system.name()));
    }
  }

  /** Returns what the default group has done so far, less undone work. */
  public History history() {
    return history(Names.DEFAULT_GROUP);
  }

  /** As {@link #history()}, for the named group. */
  public History history(String group) {
    return recorder.history(group, message -> message.getClass().getSimpleName());
  }
}
