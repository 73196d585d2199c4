package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.exc.ValueInstantiationException;
import io.pekkocic.internal.codec.Manifests.Target;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.jspecify.annotations.Nullable;

/**
 * Writes what Pekko's Jackson serializer would, uncompressed, with a private and stricter mapper.
 * Pekko's serializer is not used itself because it shares its mapper with remoting, and because
 * opening its allow-list to classes with no binding would open it to remote peers too.
 */
final class JacksonFormat implements Format {
  static final String FIELDS = "pekko-cic:fields";

  // Not attributes of the call: those are lost when a user's serializer calls the mapper again.
  private static final ThreadLocal<@Nullable Trace> WRITING = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable Encoded> READING = new ThreadLocal<>();

  private final int id;
  private final ObjectMapper mapper;
  private final Manifests manifests;

  JacksonFormat(int id, ObjectMapper mapper, Manifests manifests) {
    this.id = id;
    this.mapper = mapper;
    this.manifests = manifests;
  }

  /** The trace of the write in progress on this thread. */
  static Trace trace() {
    return Objects.requireNonNull(WRITING.get(), "no write is in progress");
  }

  /** The references of the read in progress on this thread. */
  static List<ActorRef<?>> refs() {
    return Objects.requireNonNull(READING.get(), "no read is in progress").refs();
  }

  @Override
  public Encoded write(Object value, Trace trace) throws IOException {
    Trace outer = WRITING.get();
    WRITING.set(trace);
    try {
      byte[] bytes = mapper.writeValueAsBytes(value);
      return new Encoded(id, manifests.of(value.getClass()), bytes, trace.refs());
    } finally {
      WRITING.set(outer);
    }
  }

  @Override
  public Object read(Encoded encoded) throws IOException {
    Target target = manifests.targetOf(encoded.manifest());
    if (target.type().getName().endsWith("$")) {
      return scalaObject(target.type());
    }
    ObjectReader reader = mapper.readerFor(target.type());
    Encoded outer = READING.get();
    READING.set(encoded);
    try {
      return read(reader, target, encoded.bytes());
    } catch (ValueInstantiationException refused) {
      // If the constructor refused a field that is not stored, this read throws with its name.
      var demanding = reader.with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
      read(demanding, target, encoded.bytes());
      throw refused;
    } finally {
      READING.set(outer);
    }
  }

  private Object read(ObjectReader reader, Target target, byte[] bytes) throws IOException {
    JacksonMigration migration = target.migration();
    Object value =
        migration == null
            ? reader.readValue(bytes)
            : reader.readValue(migration.transform(target.version(), mapper.readTree(bytes)));
    if (value == null) {
      throw new UnstorableValue("", "it reads back as null", null);
    }
    return value;
  }

  Encoded writeFields(Object holder, List<Field> fields) throws IOException {
    Trace trace = new Trace();
    WRITING.set(trace);
    var bytes = new java.io.ByteArrayOutputStream();
    try (var out = mapper.createGenerator(bytes)) {
      out.writeStartObject();
      for (Field field : fields) {
        out.writeFieldName(field.getName());
        mapper
            .writerFor(mapper.constructType(field.getGenericType()))
            .writeValue(out, Fields.read(field, holder));
      }
      out.writeEndObject();
    } finally {
      WRITING.remove();
    }
    return new Encoded(id, FIELDS, bytes.toByteArray(), trace.refs());
  }

  void readFields(Encoded stored, Object holder, List<Field> fields)
      throws IOException, IllegalAccessException {
    var values = new java.util.HashMap<Field, @Nullable Object>();
    READING.set(stored);
    try (var in = mapper.createParser(stored.bytes())) {
      in.nextToken();
      for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
        String wanted = name;
        Field field =
            fields.stream()
                .filter(each -> each.getName().equals(wanted))
                .findFirst()
                .orElseThrow(() -> new UnstorableValue(wanted, "there is no such field", null));
        in.nextToken();
        values.put(field, mapper.readValue(in, mapper.constructType(field.getGenericType())));
      }
    } finally {
      READING.remove();
    }
    for (var value : values.entrySet()) {
      value.getKey().set(holder, value.getValue());
    }
  }

  @Override
  public void prove(Object value, Encoded encoded) throws IOException {
    new Comparison(type -> UnwrittenState.fieldsToKeep(mapper, type))
        .requireSame(value, read(encoded));
  }

  private static Object scalaObject(Class<?> type) throws IOException {
    try {
      return type.getField("MODULE$").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IOException(type.getName() + " is not a Scala object", e);
    }
  }
}
