package io.pekkocic.internal.cluster;

import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * How the store is doing, which is the coordinator's answer to each greeting. It travels outside
 * the links, because there are none until the store has opened.
 */
record StoreHealth(State state, String cause) {
  static final StoreHealth WELL = new StoreHealth(State.WELL, "");
  static final StoreHealth HANGING = new StoreHealth(State.FAILING, "It does not answer a write.");
  private static final int LONGEST_CAUSE = 2_000;

  enum State {
    WELL,
    /** The coordinator keeps trying. */
    FAILING,
    /** Trying the same again cannot help. */
    REFUSING
  }

  static StoreHealth after(Exception failure) {
    String cause =
        failure instanceof CheckpointException
            ? String.valueOf(failure.getMessage())
            : failure.toString();
    return new StoreHealth(
        failure instanceof IOException ? State.FAILING : State.REFUSING,
        cause.substring(0, Math.min(cause.length(), LONGEST_CAUSE)));
  }

  static StoreHealth read(byte[] packet) {
    if (packet.length == 1) {
      return WELL;
    }
    return new StoreHealth(
        packet[1] == 0 ? State.FAILING : State.REFUSING,
        new String(packet, 2, packet.length - 2, StandardCharsets.UTF_8));
  }

  byte[] toPacket() {
    if (state == State.WELL) {
      return new byte[] {Links.STORE_HEALTH};
    }
    byte[] text = cause.getBytes(StandardCharsets.UTF_8);
    return ByteBuffer.allocate(2 + text.length)
        .put(Links.STORE_HEALTH)
        .put((byte) (state == State.FAILING ? 0 : 1))
        .put(text)
        .array();
  }
}
