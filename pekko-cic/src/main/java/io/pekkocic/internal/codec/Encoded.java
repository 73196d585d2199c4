package io.pekkocic.internal.codec;

import java.util.List;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * A serialized state or message. It shares nothing mutable with the value.
 *
 * @param refs the distinct actor references in it; the bytes hold only their positions in this list
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and too large to copy.
public record Encoded(int serializerId, String manifest, byte[] bytes, List<ActorRef<?>> refs) {

  Encoded withManifest(String other) {
    return new Encoded(serializerId, other, bytes, refs);
  }
}
