package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Arrays;

/** An array of anything but bytes. */
final class ArrayShape implements Shape {
  private final Class<?> component;
  private final Place elements;

  ArrayShape(Class<?> type, Place place) {
    component = type.getComponentType();
    JavaType declared =
        place.type().hasRawClass(type)
            ? place.type()
            : TypeFactory.defaultInstance().constructType(type);
    elements = place.inner(declared.getContentType());
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    if (!component.isPrimitive()) {
      CollectionShape.writeAll(Arrays.asList((Object[]) value), elements, out);
    } else if (value instanceof boolean[] booleans) {
      out.cbor.booleans(booleans);
    } else if (value instanceof char[] chars) {
      Scalars.writeText(new String(chars), out);
    } else {
      out.cbor.numbers(value);
    }
  }

  @Override
  public Object read(Stored stored, GraphReader in) {
    JsonNode content = stored.content();
    if (component == char.class) {
      return Scalars.readText(content).toCharArray();
    }
    Object array = in.created(stored, Array.newInstance(component, content.size()));
    Scalars.require(content.isArray(), content, "an array");
    for (int i = 0; i < content.size(); i++) {
      Array.set(array, i, CollectionShape.readAt(content, i, elements, in));
    }
    return array;
  }
}
