package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a reliable, ordered, two-way link, over a transport that may drop, duplicate and
 * reorder packets. One thread at a time calls it.
 *
 * <p>The two ends share state from their first packet on. So if one is replaced the other must be
 * too, and the header must let the caller tell the old pair's packets from the new pair's.
 */
public final class Link {
  private final byte[] header;
  private final Consumer<byte[]> transport;
  private final FrameWriter writer = new FrameWriter(FrameReader.MAX_FRAME_BYTES);
  private final FrameReader reader = new FrameReader();
  private final SendWindow sending = new SendWindow();
  private final ReceiveWindow receiving = new ReceiveWindow();
  private final int payloadBytes;
  private @Nullable WireException broken;

  /**
   * Every packet starts with {@code header}, has at most {@code packetBytes}, and is handed to
   * {@code transport} by {@link #flush}.
   */
  public Link(byte[] header, int packetBytes, Consumer<byte[]> transport) {
    int most = Math.min(packetBytes, Packet.MAX_BYTES);
    if (header.length > most / 2) {
      throw new IllegalArgumentException("A header of " + header.length + " bytes is too long");
    }
    this.header = header.clone();
    this.transport = transport;
    this.payloadBytes = most - Packet.MAX_OVERHEAD - header.length;
  }

  /**
   * Encodes a frame and keeps it until the other end has it. Nothing leaves before a flush.
   *
   * @throws WireException if the frame is too large; the link carries on without it
   */
  public void send(Frame frame) {
    writer.write(frame);
  }

  /**
   * Takes a packet whose header ends at {@code offset}, and returns the frames that are now due.
   *
   * @throws WireException if it is malformed or of another version. If the fault is inside a frame,
   *     every later call fails too, because what follows depends on that frame.
   */
  public List<Frame> receive(byte[] packet, int offset) {
    if (broken != null) {
      throw broken;
    }
    try {
      Packet parsed = Packet.read(packet, offset);
      receiving.check(parsed);
      sending.acknowledge(parsed.ack());
      receiving.add(parsed);
    } catch (DamageException e) {
      throw WireException.malformed("packet", e);
    }
    List<Frame> frames = new ArrayList<>();
    try {
      for (byte[] payload = receiving.poll(); payload != null; payload = receiving.poll()) {
        reader.read(payload, frames);
      }
    } catch (DamageException e) {
      broken = WireException.malformed("frame", e);
      throw broken;
    }
    return frames;
  }

  /**
   * Sends what is due: lost packets, new ones and acknowledgements. Call it after each batch of
   * sends or receives, and every few milliseconds until the link is idle.
   */
  public void flush(long nowNanos) {
    for (Packet.Data lost : sending.toResend(nowNanos)) {
      transmit(lost);
    }
    while (writer.hasBytes() && sending.hasRoom()) {
      transmit(sending.add(writer.take(payloadBytes), nowNanos));
    }
    if (receiving.isAckDue(nowNanos)) {
      transmit(null);
    }
  }

  /** Tells whether there is nothing to send, resend or acknowledge. */
  public boolean isIdle() {
    return !writer.hasBytes() && sending.isEmpty() && !receiving.owesAck();
  }

  /** Returns how many times a packet was sent again. */
  public long resent() {
    return sending.resent();
  }

  private void transmit(Packet.@Nullable Data data) {
    transport.accept(new Packet(receiving.takeAck(), data).write(header));
  }
}
