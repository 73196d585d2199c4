package io.pekkocic.internal.codec;

import java.io.IOException;

/** One way to turn values into bytes and back. Implementations are thread-safe. */
interface Format {

  /** Writes {@code value}, and tells {@code trace} of its references and of what is unproven. */
  Encoded write(Object value, Trace trace) throws IOException;

  Object read(Encoded encoded) throws IOException;

  /** Throws a {@link Misfit} unless {@code encoded} will bring {@code value} back. */
  void prove(Object value, Encoded encoded) throws IOException;
}
