package io.pekkocic.internal.codec;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.serialization.Serialization$;

/**
 * Turns states and messages into bytes and back. It is thread-safe; make one for each system.
 *
 * <p>A class is written by the serializer that Pekko binds to it, or else field by field as CBOR,
 * and never by Java serialization. Every method throws a {@link CheckpointException} that names the
 * class, the field, the cause and the remedy.
 */
public final class Codec {
  private final ExtendedActorSystem system;
  private final Formats formats;
  private final LenientWriter lenient;
  private final SavedFields savedFields;

  // Not ClassValues, which would keep the system alive for as long as String is.
  private final Set<Class<?>> verified = ConcurrentHashMap.newKeySet();
  private final Set<Class<?>> verifiedStrictly = ConcurrentHashMap.newKeySet();

  /** Creates a codec that follows the serialization settings of {@code system}. */
  public Codec(ActorSystem<?> system) {
    this.system = (ExtendedActorSystem) system.classicSystem();
    this.formats = new Formats(this.system);
    this.lenient = new LenientWriter(formats);
    this.savedFields = new SavedFields(formats, this::decode);
  }

  /**
   * Serializes {@code value}. If it cannot come back behaving the same, but Jackson or its own
   * serializer accepts it, that is logged once for its class and it is stored all the same.
   */
  public Encoded encode(Object value) {
    Wrapper wrapper = Wrapper.around(value);
    if (wrapper != null) {
      return wrapper.mark(encode(wrapper.unwrap(value)));
    }
    return writing(value, () -> lenient.write(value));
  }

  /** Serializes {@code value}, or refuses it if it would not come back behaving the same. */
  public Encoded encodeStrictly(Object value) {
    Wrapper wrapper = Wrapper.around(value);
    if (wrapper != null) {
      return wrapper.mark(encodeStrictly(wrapper.unwrap(value)));
    }
    try {
      // The usual case is spared the thread-local, which it sets itself if it calls a serializer.
      if (formats.forValue(value) instanceof GraphFormat graph) {
        return graph.write(value);
      }
    } catch (Exception e) {
      throw UnstorableValue.cannotStore(value.getClass(), e);
    }
    return writing(value, () -> formats.forValue(value).write(value));
  }

  /** Serializes some accessible fields of {@code holder}, strictly, each under its name. */
  public Encoded encodeFields(Object holder, List<Field> fields) {
    try {
      return formats.unbound().writeFields(holder, fields);
    } catch (Exception e) {
      throw UnstorableValue.cannotStore(holder.getClass(), e);
    }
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
    String what = encoded.manifest().isEmpty() ? "a value" : encoded.manifest();
    return reading(what, () -> formats.thatWrote(encoded).read(encoded));
  }

  /**
   * Assigns what {@link #encodeFields} or {@link #encode} wrote to the fields of {@code holder}. A
   * field that was not stored keeps its value, and nothing is assigned unless all can be read.
   */
  public void decodeFields(Encoded stored, Object holder, List<Field> fields) {
    reading(
        holder.getClass().getName(),
        () -> {
          savedFields.assign(stored, holder, fields);
          return holder;
        });
  }

  /**
   * Checks that {@link #encode} takes {@code value}, and returns the references in it. If its class
   * has passed before, returns an empty list after one lookup.
   */
  public List<ActorRef<?>> verify(Object value) {
    return verified.contains(value.getClass()) ? List.of() : verify(value, verified, this::encode);
  }

  /** As {@link #verify}, for {@link #encodeStrictly}. */
  public List<ActorRef<?>> verifyStrictly(Object value) {
    return verifiedStrictly.contains(value.getClass())
        ? List.of()
        : verify(value, verifiedStrictly, this::encodeStrictly);
  }

  private List<ActorRef<?>> verify(
      Object value, Set<Class<?>> passed, Function<Object, Encoded> encode) {
    Wrapper wrapper = Wrapper.around(value);
    if (wrapper != null) {
      return verify(wrapper.unwrap(value), passed, encode);
    }
    if (passed.contains(value.getClass())) {
      return List.of();
    }
    List<ActorRef<?>> refs = encode.apply(value).refs();
    passed.add(value.getClass());
    return refs;
  }

  private Encoded writing(Object value, Callable<Encoded> write) {
    return Serialization$.MODULE$.withTransportInformation(
        system,
        () -> {
          try {
            return write.call();
          } catch (
              Exception e) { // Serializers written in Scala throw checked exceptions undeclared.
            throw UnstorableValue.cannotStore(value.getClass(), e);
          }
        });
  }

  private Object reading(String what, Callable<Object> read) {
    return Serialization$.MODULE$.withTransportInformation(
        system,
        () -> {
          try {
            return read.call();
          } catch (CheckpointException e) {
            throw e;
          } catch (Exception e) {
            throw UnstorableValue.cannotRestore(what, e);
          }
        });
  }
}
