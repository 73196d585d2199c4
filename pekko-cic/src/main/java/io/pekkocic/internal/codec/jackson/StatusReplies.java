package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DatabindContext;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.Deserializers;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.Serializers;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import org.apache.pekko.pattern.StatusReply;
import org.jspecify.annotations.Nullable;

/** Lets a field hold a {@link StatusReply}, as the message that an adapter makes often does. */
final class StatusReplies extends SimpleModule {

  /** The stored form. Exactly one of the two is null. */
  private record Stored<T>(@Nullable T value, @Nullable String error) {}

  StatusReplies() {
    super("pekko-cic-status-replies");
  }

  @Override
  public void setupModule(SetupContext context) {
    context.addSerializers(
        new Serializers.Base() {
          @Override
          public @Nullable JsonSerializer<?> findSerializer(
              SerializationConfig config, JavaType type, BeanDescription bean) {
            return type.hasRawClass(StatusReply.class) ? new Writer(type) : null;
          }
        });
    context.addDeserializers(
        new Deserializers.Base() {
          @Override
          public @Nullable JsonDeserializer<?> findBeanDeserializer(
              JavaType type, DeserializationConfig config, BeanDescription bean) {
            return type.hasRawClass(StatusReply.class) ? new Reader(type) : null;
          }
        });
  }

  private static JavaType storedType(JavaType reply, DatabindContext context) {
    return context
        .getTypeFactory()
        .constructParametricType(Stored.class, reply.containedTypeOrUnknown(0));
  }

  private static final class Writer extends JsonSerializer<StatusReply<?>> {
    private final JavaType type;

    Writer(JavaType type) {
      this.type = type;
    }

    @Override
    public void serialize(StatusReply<?> reply, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      if (reply.isError() && !(reply.getError() instanceof StatusReply.ErrorMessage)) {
        throw UnstorableValue.exception();
      }
      Stored<?> stored =
          reply.isSuccess()
              ? new Stored<>(reply.getValue(), null)
              : new Stored<>(null, String.valueOf(reply.getError().getMessage()));
      provider.findValueSerializer(storedType(type, provider)).serialize(stored, out, provider);
    }
  }

  private static final class Reader extends JsonDeserializer<StatusReply<?>> {
    private final JavaType type;

    Reader(JavaType type) {
      this.type = type;
    }

    @Override
    public StatusReply<?> deserialize(JsonParser in, DeserializationContext context)
        throws IOException {
      Stored<?> stored = context.readValue(in, storedType(type, context));
      return stored.error() == null
          ? StatusReply.success(stored.value())
          : StatusReply.error(stored.error());
    }
  }
}
