package io.pekkocic.internal.codec;

import java.util.Arrays;
import java.util.List;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.Serializer;
import org.apache.pekko.serialization.Serializers;
import scala.util.Try;

/** Any of Pekko's serializers but Jackson's: protobuf, the user's own, those for primitives. */
final class SerializerFormat implements Format {
  private final Serialization serialization;
  private final Serializer serializer;

  SerializerFormat(Serialization serialization, Serializer serializer) {
    this.serialization = serialization;
    this.serializer = serializer;
  }

  @Override
  public Encoded write(Object value, Trace trace) {
    // A serializer may hand out an array of the value's own, which the actor goes on to change.
    byte[] bytes = serializer.toBinary(value).clone();
    String manifest = Serializers.manifestFor(serializer, value);
    return new Encoded(serializer.identifier(), manifest, bytes, List.of());
  }

  @Override
  public Object read(Encoded encoded) {
    // And the value may keep the array, which is needed again at the next rollback.
    Try<Object> value =
        serialization.deserialize(
            encoded.bytes().clone(), serializer.identifier(), encoded.manifest());
    if (value.isSuccess() && value.get() != null) {
      return value.get();
    }
    Throwable cause = value.isFailure() ? value.failed().get() : null;
    UnstorableValue misfit =
        new UnstorableValue(
            "",
            serializer.getClass().getName() + (cause == null ? " gave null" : " threw " + cause),
            "Make that serializer read all that it writes, and all that it once wrote.");
    misfit.initCause(cause);
    throw misfit;
  }

  @Override
  public void prove(Object value, Encoded encoded) {
    HiddenRefs.refuse(value, encoded.bytes(), serialization.system().name(), serializer);
    Object copy = read(encoded);
    // With no equals, only the serializer knows which fields count and which are caches.
    boolean same =
        Fields.hasEquals(value.getClass())
            ? value.equals(copy)
            : value.getClass() == copy.getClass()
                && Arrays.equals(encoded.bytes(), serializer.toBinary(copy));
    if (!same) {
      new Comparison(Fields::of).requireSame(value, copy);
    }
  }
}
