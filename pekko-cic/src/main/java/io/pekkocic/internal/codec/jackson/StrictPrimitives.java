package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.deser.BeanDeserializerModifier;
import com.fasterxml.jackson.databind.deser.std.DelegatingDeserializer;
import com.fasterxml.jackson.databind.util.ClassUtil;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;

/** Refuses to make zero of a stored null, or a number of text that says more, such as "007". */
final class StrictPrimitives extends BeanDeserializerModifier {

  @Override
  public JsonDeserializer<?> modifyDeserializer(
      DeserializationConfig config, BeanDescription bean, JsonDeserializer<?> deserializer) {
    Class<?> type = bean.getBeanClass();
    return ClassUtil.primitiveType(type) == null
        ? deserializer
        : new Strict(deserializer, type.isPrimitive());
  }

  private static final class Strict extends DelegatingDeserializer {
    private final boolean primitive;

    Strict(JsonDeserializer<?> delegate, boolean primitive) {
      super(delegate);
      this.primitive = primitive;
    }

    @Override
    protected JsonDeserializer<?> newDelegatingInstance(JsonDeserializer<?> delegate) {
      return new Strict(delegate, primitive);
    }

    @Override
    public Object deserialize(JsonParser in, DeserializationContext context) throws IOException {
      String text = in.hasToken(JsonToken.VALUE_STRING) ? in.getText() : null;
      Object value = super.deserialize(in, context);
      if (text != null && !text.equals(String.valueOf(value))) {
        throw UnstorableValue.misfit("the stored text would change on becoming a " + handledType());
      }
      return value;
    }

    @Override
    public Object getNullValue(DeserializationContext context) throws JsonMappingException {
      if (primitive) {
        throw UnstorableValue.misfit("null is stored, which a " + handledType() + " cannot hold");
      }
      return super.getNullValue(context);
    }

    @Override
    public Object getAbsentValue(DeserializationContext context) throws JsonMappingException {
      return _delegatee.getAbsentValue(context);
    }
  }
}
