package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import org.jspecify.annotations.Nullable;

/** What the transport carries: an acknowledgement, and perhaps a slice of the stream of frames. */
record Packet(Ack ack, @Nullable Data data) {
  /**
   * Covers the frames' encoding too: raise it with any change that a released node would misread.
   */
  static final int VERSION = 2;

  /** Well below Artery's default limit of 256 KiB for a message. */
  static final int MAX_BYTES = 60_000;

  /** The version, a flag, and six numbers. */
  static final int MAX_OVERHEAD = 2 + 6 * 9;

  /**
   * How far a slice may be ahead of the oldest unacknowledged one. Artery queues 3,072 messages for
   * a node, and one number has a bit for each slice but the first.
   */
  static final int WINDOW = 64;

  /**
   * What has arrived.
   *
   * @param next the first slice that has not
   * @param beyond bit {@code i} is set if slice {@code next + 1 + i} has
   * @param attempt the latest attempt that has, or 0
   */
  record Ack(long next, long beyond, long attempt) {
    boolean covers(long slice) {
      long bit = slice - next - 1;
      return slice < next || (bit >= 0 && bit < WINDOW && ((beyond >>> bit) & 1) != 0);
    }
  }

  /**
   * One attempt to deliver a slice.
   *
   * @param slice its place in the stream, from 0
   * @param attempt counts all that this end has sent, first or again, from 1
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Data(long slice, long attempt, byte[] payload) {}

  static Packet read(byte[] packet, int offset) throws DamageException {
    if (offset < 0 || packet.length > MAX_BYTES) {
      throw new DamageException("it has " + packet.length + " bytes and starts at " + offset);
    }
    Decoder all = new Decoder(packet, offset, packet.length);
    long version = all.number();
    if (version != VERSION) {
      throw WireException.otherVersion(version);
    }
    return all.whole(
        in ->
            new Packet(
                new Ack(in.number(), in.number(), in.number()),
                in.flag() ? new Data(in.number(), in.number(), in.bytes()) : null));
  }

  byte[] write(byte[] header) {
    Encoder out =
        new Encoder(header.length + MAX_OVERHEAD + (data == null ? 0 : data.payload().length));
    out.raw(header).number(VERSION).number(ack.next()).number(ack.beyond()).number(ack.attempt());
    out.flag(data != null);
    if (data != null) {
      out.number(data.slice()).number(data.attempt()).bytes(data.payload());
    }
    return out.toBytes();
  }
}
