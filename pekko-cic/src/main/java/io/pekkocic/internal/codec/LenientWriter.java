package io.pekkocic.internal.codec;

import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes for {@code Checkpointed.member}, which takes all that Jackson or a bound serializer does.
 * A value is stored exactly where it can be. Otherwise the first of its class to change is logged.
 */
final class LenientWriter {
  private static final Logger LOG = LoggerFactory.getLogger("io.pekkocic");

  private final Formats formats;
  private final Set<Class<?>> reported = ConcurrentHashMap.newKeySet();

  LenientWriter(Formats formats) {
    this.formats = formats;
  }

  Encoded write(Object value) throws IOException {
    Format format = formats.forValue(value);
    if (format instanceof SerializerFormat bound && bound.hasProven(value.getClass())) {
      return writeProven(value, bound);
    }
    if (!(format instanceof GraphFormat graph)) {
      return format.write(value);
    }
    Encoded exact;
    try {
      exact = graph.isBound() ? graph.writeIfBeyondJackson(value) : graph.write(value);
    } catch (UnstorableValue refusal) {
      return writeInexactly(value, graph.jackson(), refusal);
    }
    try {
      return exact != null ? exact : graph.jackson().write(value);
    } catch (IOException | UnstorableValue jacksonCannot) {
      return graph.write(value);
    }
  }

  private Encoded writeProven(Object value, SerializerFormat format) {
    Encoded encoded = format.writeUnchecked(value);
    if (!reported.contains(value.getClass())) {
      try {
        format.check(value, encoded);
      } catch (UnstorableValue alteration) {
        report(value, alteration);
      }
    }
    return encoded;
  }

  private Encoded writeInexactly(Object value, JacksonFormat jackson, UnstorableValue refusal) {
    Encoded encoded;
    try {
      encoded = jackson.write(value);
    } catch (IOException | RuntimeException jacksonCannot) {
      refusal.addSuppressed(jacksonCannot);
      throw refusal;
    }
    if (!reported.contains(value.getClass())) {
      try {
        jackson.requireSameBehavior(value, encoded);
      } catch (IOException | RuntimeException alteration) {
        report(value, refusal);
      }
    }
    return encoded;
  }

  private void report(Object value, UnstorableValue alteration) {
    if (reported.add(value.getClass())) {
      LOG.error(
          "A value is being stored that will not come back the same. This is logged once for its class. {}",
          UnstorableValue.cannotStore(value.getClass(), alteration).getMessage());
    }
  }
}
