package io.pekkocic.internal.codec;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.Trace.Sighting;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.serialization.Serialization$;

/**
 * Turns states and messages into bytes and back. It is thread-safe; make one for each system.
 *
 * <p>A class is written by the serializer that Pekko binds to it, or else as Jackson CBOR, and
 * never by Java serialization. Every method throws a {@link CheckpointException} that names the
 * class, the field, the cause and the remedy.
 */
public final class Codec {
  private final ExtendedActorSystem system;
  private final Formats formats;
  private final Set<Sighting> provenInside = ConcurrentHashMap.newKeySet();

  // Not a ClassValue, which would keep the system alive for as long as String is.
  private final Map<Class<?>, Format> proven = new ConcurrentHashMap<>();

  /** Creates a codec that follows the serialization settings of {@code system}. */
  public Codec(ActorSystem<?> system) {
    this.system = (ExtendedActorSystem) system.classicSystem();
    this.formats = new Formats(this.system, provenInside);
  }

  /**
   * Serializes {@code value}. If it holds a class where that class has not been before, this also
   * proves that the bytes read back as the same value.
   */
  public Encoded encode(Object value) {
    Wrapper wrapper = Wrapper.around(value);
    if (wrapper != null) {
      return wrapper.mark(encode(wrapper.unwrap(value)));
    }
    return Serialization$.MODULE$.withTransportInformation(system, () -> write(value));
  }

  /**
   * Rebuilds a value, with the references that {@code encoded} holds now. The manifest chooses the
   * class to load, so the bytes must come from a trusted store and not from the network.
   */
  public Object decode(Encoded encoded) {
    Wrapper wrapper = Wrapper.markedOn(encoded);
    if (wrapper != null) {
      return wrapper.wrap(decode(wrapper.unmark(encoded)));
    }
    return Serialization$.MODULE$.withTransportInformation(system, () -> read(encoded));
  }

  /**
   * Proves that {@code value} reads back, and returns the references in it. If its class has passed
   * before, returns an empty list after one lookup.
   */
  public List<ActorRef<?>> verify(Object value) {
    if (proven.containsKey(value.getClass())) {
      return List.of();
    }
    Wrapper wrapper = Wrapper.around(value);
    return wrapper == null ? encode(value).refs() : verify(wrapper.unwrap(value));
  }

  /** As {@link #encode}, but refuses a value that would not come back behaving the same. */
  public Encoded encodeStrictly(Object value) {
    return encode(value);
  }

  /** As {@link #verify}, but refuses a value that would not come back behaving the same. */
  public List<ActorRef<?>> verifyStrictly(Object value) {
    return verify(value);
  }

  /** Serializes some accessible fields of {@code holder}, strictly, each under its name. */
  public Encoded encodeFields(Object holder, List<Field> fields) {
    try {
      return ((JacksonFormat) formats.forId(Formats.UNBOUND_ID)).writeFields(holder, fields);
    } catch (Exception e) {
      throw UnstorableValue.cannotStore(holder.getClass(), e);
    }
  }

  /**
   * Assigns what {@link #encodeFields} or {@link #encode} wrote to the fields of {@code holder}. A
   * field that was not stored keeps its value, and nothing is assigned unless all can be read.
   */
  public void decodeFields(Encoded stored, Object holder, List<Field> fields) {
    try {
      if (fields.size() == 1 && !stored.manifest().equals(JacksonFormat.FIELDS)) {
        Object whole = decode(stored);
        Field only = fields.get(0);
        if (MethodType.methodType(only.getType()).wrap().returnType().isInstance(whole)) {
          only.set(holder, whole);
          return;
        }
      }
      ((JacksonFormat) formats.forId(stored.serializerId())).readFields(stored, holder, fields);
    } catch (Exception e) {
      throw UnstorableValue.cannotRestore(holder.getClass().getName(), e);
    }
  }

  private Encoded write(Object value) {
    Class<?> type = value.getClass();
    try {
      Format known = proven.get(type);
      Format format = known == null ? formats.forClass(type) : known;
      Trace trace = new Trace();
      Encoded encoded = format.write(value, trace);
      if (known == null || !trace.unproven().isEmpty()) {
        format.prove(value, encoded);
        provenInside.addAll(trace.unproven());
        proven.put(type, format);
      }
      return encoded;
    } catch (Exception e) { // Serializers written in Scala throw checked exceptions undeclared.
      throw UnstorableValue.cannotStore(type, e);
    }
  }

  private Object read(Encoded encoded) {
    try {
      return formats.forId(encoded.serializerId()).read(encoded);
    } catch (Exception e) {
      String what = encoded.manifest().isEmpty() ? "a value" : encoded.manifest();
      throw UnstorableValue.cannotRestore(what, e);
    }
  }
}
