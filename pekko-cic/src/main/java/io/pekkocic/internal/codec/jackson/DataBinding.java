package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import io.pekkocic.internal.codec.fidelity.DeepStack;
import io.pekkocic.internal.codec.fidelity.Fields;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.serialization.Serialization$;
import org.jspecify.annotations.Nullable;

/** Calls one mapper, with actor references as positions and numbers read exactly. Thread-safe. */
public final class DataBinding {

  // Not attributes of the call: those are lost when a user's serializer calls the mapper again.
  private static final ThreadLocal<@Nullable Trace> WRITING = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable List<ActorRef<?>>> READING = new ThreadLocal<>();

  private final ObjectMapper mapper;
  private final ExtendedActorSystem system;
  private final Map<Class<?>, List<Field>> fieldsToKeep = new ConcurrentHashMap<>();

  public DataBinding(ObjectMapper mapper, ExtendedActorSystem system) {
    this.system = system;
    this.mapper = mapper;
  }

  /** The trace of the write in progress on this thread. */
  static Trace trace() {
    return Objects.requireNonNull(WRITING.get(), "no write is in progress");
  }

  /** The references of the read in progress on this thread. */
  static List<ActorRef<?>> refs() {
    return Objects.requireNonNull(READING.get(), "no read is in progress");
  }

  public ObjectMapper mapper() {
    return mapper;
  }

  /** The fields of {@code type}, less those that the user has told Jackson to leave out. */
  public List<Field> fieldsToKeep(Class<?> type) {
    return fieldsToKeep.computeIfAbsent(
        type,
        unknown ->
            Fields.of(type).isEmpty() ? List.of() : UnwrittenState.fieldsToKeep(mapper, type));
  }

  /** Writes {@code value} in the mapper's own syntax. */
  public byte[] write(Object value, Trace trace) throws IOException {
    return tracing(trace, () -> mapper.writeValueAsBytes(value));
  }

  /** Writes {@code value} as the content of a field of the given type. */
  public void write(Object value, JavaType type, JsonGenerator out, Trace trace)
      throws IOException {
    tracing(
        trace,
        () -> {
          mapper.writerFor(type).writeValue(out, value);
          return out;
        });
  }

  private <T> T tracing(Trace trace, DeepStack.Work<T> write) throws IOException {
    Trace outer = WRITING.get();
    WRITING.set(trace);
    try {
      return inSystem(write);
    } finally {
      WRITING.set(outer);
    }
  }

  public @Nullable Object read(byte[] bytes, JavaType type, List<ActorRef<?>> refs)
      throws IOException {
    return read(() -> mapper.createParser(bytes), type, refs);
  }

  public @Nullable Object read(JsonNode tree, JavaType type, List<ActorRef<?>> refs)
      throws IOException {
    return read(() -> tree.traverse(mapper), type, refs);
  }

  private @Nullable Object read(
      DeepStack.Work<JsonParser> source, JavaType type, List<ActorRef<?>> refs) throws IOException {
    ObjectReader reader = mapper.readerFor(type);
    List<ActorRef<?>> outer = READING.get();
    READING.set(refs);
    try {
      return read(reader, source);
    } catch (com.fasterxml.jackson.databind.exc.ValueInstantiationException refused) {
      // If the constructor refused a field that is not stored, this read throws with its name.
      read(reader.with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES), source);
      throw refused;
    } finally {
      READING.set(outer);
    }
  }

  /** Users' serializers may ask Pekko for the system, as they can in its own calls. */
  private <T> T inSystem(DeepStack.Work<T> work) throws IOException {
    try {
      return Serialization$.MODULE$.withTransportInformation(
          system,
          () -> {
            try {
              return work.run();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  private @Nullable Object read(ObjectReader reader, DeepStack.Work<JsonParser> source)
      throws IOException {
    try (JsonParser in = new ExactNumbers(source.run())) {
      return inSystem(() -> Optional.ofNullable(reader.<Object>readValue(in))).orElse(null);
    }
  }
}
