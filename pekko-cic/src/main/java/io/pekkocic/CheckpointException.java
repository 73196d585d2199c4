package io.pekkocic;

import org.jspecify.annotations.Nullable;

/** Something cannot be tracked, stored or restored. The message gives the cause and the remedy. */
public final class CheckpointException extends RuntimeException {

  /** Creates an exception with no underlying cause. */
  public CheckpointException(String message) {
    super(message);
  }

  /** Creates an exception that {@code cause} led to. */
  public CheckpointException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
