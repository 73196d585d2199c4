package io.pekkocic.internal.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.protocol.Stamp;
import java.util.ArrayList;
import java.util.List;

/** A stream of frames with no packets, to look at the encoding alone. */
final class Pipe {
  final FrameWriter writer;
  private final FrameReader reader = new FrameReader();

  /** What the last frame took, with its length. */
  int bytes;

  Pipe() {
    this(FrameReader.MAX_FRAME_BYTES);
  }

  Pipe(int maxFrameBytes) {
    writer = new FrameWriter(maxFrameBytes);
  }

  /** Checks that the frame arrives as it was sent, and returns what arrived. */
  Frame pass(Frame frame) throws DamageException {
    writer.write(frame);
    byte[] slice = writer.take(Integer.MAX_VALUE);
    bytes = slice.length;
    List<Frame> arrived = new ArrayList<>();
    reader.read(slice, arrived);
    assertThat(Frames.comparable(arrived)).isEqualTo(Frames.comparable(List.of(frame)));
    return arrived.get(0);
  }

  Stamp pass(String sender, Stamp stamp) throws DamageException {
    return ((Frame.Mail) pass(Frames.mail(sender, "to", 1, 1, stamp))).stamp();
  }
}
