package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;

/** A packet cannot be understood, or a frame cannot be sent. */
public final class WireException extends RuntimeException {
  private static final long serialVersionUID = 1;

  WireException(String message) {
    super(message);
  }

  /** Release 0.1.0 speaks version 1. */
  public static WireException otherVersion(long theirs) {
    return new WireException(
        "Another node speaks wire version %d, and this one version %d, so they cannot share a group. Stop all nodes of the one release before you start those of the other."
            .formatted(theirs, Packet.VERSION));
  }

  static WireException malformed(String what, DamageException cause) {
    return new WireException(
        "Another node sent a malformed %s: %s. Run the same release of pekko-cic on all nodes."
            .formatted(what, cause.getMessage()));
  }
}
