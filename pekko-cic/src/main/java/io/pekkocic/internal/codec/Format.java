package io.pekkocic.internal.codec;

import java.io.IOException;

/** One way to turn values into bytes and back. Implementations are thread-safe. */
sealed interface Format permits GraphFormat, JacksonFormat, SerializerFormat {

  /**
   * Writes {@code value}, or throws an {@link UnstorableValue} if it finds that it would change.
   */
  Encoded write(Object value) throws IOException;

  Object read(Encoded encoded) throws IOException;
}
