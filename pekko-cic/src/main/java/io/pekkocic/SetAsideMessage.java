package io.pekkocic;

import java.time.Instant;
import java.util.Optional;

/**
 * A message that the group keeps back from its receiver, because it kept failing there, or could
 * not be stored or read. Not for users to implement.
 *
 * @see CheckpointGroup#setAside
 */
public interface SetAsideMessage {
  /** Returns what names it in the log, and to {@link CheckpointGroup}. It outlasts restarts. */
  String id();

  /** Returns the member that sent it, unless it came from outside, a timer or a stash. */
  Optional<String> sender();

  /** Returns the id of the member that it is for. */
  String receiver();

  /** Returns the name of its class, or its serializer's manifest. */
  String type();

  /** Returns why it was set aside. */
  String cause();

  /** Returns when it was set aside. */
  Instant time();
}
