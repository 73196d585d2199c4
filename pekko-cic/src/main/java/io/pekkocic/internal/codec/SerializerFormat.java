package io.pekkocic.internal.codec;

import io.pekkocic.internal.codec.fidelity.Comparison;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.Serializer;
import org.apache.pekko.serialization.Serializers;
import scala.util.Try;

/** Any of Pekko's serializers but Jackson's: protobuf, the user's own, those for primitives. */
final class SerializerFormat implements Format {
  private final Serialization serialization;
  private final Serializer serializer;
  private final HiddenRefs hiddenRefs;
  private final boolean primitive;
  private final Set<Class<?>> proven = ConcurrentHashMap.newKeySet();

  SerializerFormat(Serialization serialization, Serializer serializer) {
    this.serialization = serialization;
    this.serializer = serializer;
    this.hiddenRefs = new HiddenRefs(serialization.system().name(), serializer);
    // Those in this package write numbers, text and bytes as they are.
    this.primitive =
        serializer.getClass().getPackageName().equals(Serializer.class.getPackageName());
  }

  @Override
  public Encoded write(Object value) {
    Encoded encoded = writeUnchecked(value);
    if (!hasProven(value.getClass())) {
      hiddenRefs.refuseInFields(value);
    }
    check(value, encoded);
    proven.add(value.getClass());
    return encoded;
  }

  /** Whether a value of this class has passed {@link #write}. */
  boolean hasProven(Class<?> type) {
    return proven.contains(type);
  }

  Encoded writeUnchecked(Object value) {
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

  /** Throws an {@link UnstorableValue} unless {@code encoded} brings {@code value} back. */
  void check(Object value, Encoded encoded) {
    if (primitive) {
      return;
    }
    hiddenRefs.refuseInBytes(value, encoded.bytes());
    Object copy = read(encoded);
    // With no equals, only the serializer knows which fields count and which are caches.
    boolean same =
        Fields.hasEquals(value.getClass())
            ? value.equals(copy)
            : value.getClass() == copy.getClass()
                && Arrays.equals(encoded.bytes(), serializer.toBinary(copy));
    if (!same) {
      Comparison.ofContent(Fields::of).requireSame(value, copy);
    }
  }
}
