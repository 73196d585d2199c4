package io.pekkocic.internal.cluster.wire;

/** A packet cannot be understood, or a frame cannot be sent. */
public final class WireException extends RuntimeException {
  private static final long serialVersionUID = 1;

  WireException(String message) {
    super(message);
  }
}
