package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.deser.std.StdScalarDeserializer;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.StdScalarSerializer;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.util.ByteString;

/**
 * Pekko's own types in fields. A reference is written as its position in a list beside the bytes.
 */
final class PekkoTypes extends SimpleModule {

  PekkoTypes() {
    super("pekko-cic-types");
    addRef(ActorRef.class, ref -> ref);
    addRef(RecipientRef.class, ref -> ref);
    addRef(org.apache.pekko.actor.ActorRef.class, Adapter::toClassic);
    addSingleton(Done.class, Done.done());
    addSingleton(NotUsed.class, NotUsed.notUsed());
    addByteString();
  }

  private void addByteString() {
    addSerializer(
        new StdScalarSerializer<ByteString>(ByteString.class) {
          @Override
          public void serialize(ByteString bytes, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            out.writeBinary(bytes.toArrayUnsafe());
          }
        });
    addDeserializer(
        ByteString.class,
        new StdScalarDeserializer<ByteString>(ByteString.class) {
          @Override
          public ByteString deserialize(JsonParser in, DeserializationContext context)
              throws IOException {
            return ByteString.fromArrayUnsafe(context.readValue(in, byte[].class));
          }
        });
  }

  private <T> void addRef(Class<T> type, Function<ActorRef<?>, Object> fromTyped) {
    addSerializer(
        type,
        new StdScalarSerializer<T>(type) {
          @Override
          public void serialize(T ref, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            out.writeNumber(positionOf(ref));
          }
        });
    addKeySerializer(
        type,
        new JsonSerializer<T>() {
          @Override
          public void serialize(T ref, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            out.writeFieldName(Integer.toString(positionOf(ref)));
          }
        });
    addDeserializer(
        type,
        new StdScalarDeserializer<T>(type) {
          @Override
          public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            return type.cast(fromTyped.apply(refAt(in.getIntValue())));
          }
        });
    addKeyDeserializer(
        type,
        new KeyDeserializer() {
          @Override
          public Object deserializeKey(String key, DeserializationContext context) {
            return fromTyped.apply(refAt(Integer.parseInt(key)));
          }
        });
  }

  private <T> void addSingleton(Class<T> type, T instance) {
    addDeserializer(
        type,
        new JsonDeserializer<T>() {
          @Override
          public T deserialize(JsonParser in, DeserializationContext context) throws IOException {
            in.skipChildren();
            return instance;
          }
        });
  }

  private static int positionOf(Object ref) {
    if (ref instanceof ActorRef<?> typed) {
      return DataBinding.trace().positionOf(typed);
    }
    if (ref instanceof org.apache.pekko.actor.ActorRef classic) {
      return DataBinding.trace().positionOf(Adapter.toTyped(classic));
    }
    throw new UnstorableValue(
        "",
        ref.getClass().getName() + " is not an ActorRef",
        "Keep the entity's id, and get its EntityRef from ClusterSharding when you need it.");
  }

  private static ActorRef<?> refAt(int position) {
    List<ActorRef<?>> refs = DataBinding.refs();
    if (position < 0 || position >= refs.size()) {
      throw new UnstorableValue("", "no actor reference is stored at position " + position, null);
    }
    return refs.get(position);
  }
}
