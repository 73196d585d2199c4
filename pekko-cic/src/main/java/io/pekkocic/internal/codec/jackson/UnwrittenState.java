package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Refuses a class that Jackson would write without its state. A round trip cannot be relied on for
 * this: the first value is often the initial one, which comes back right with nothing written.
 */
final class UnwrittenState extends BeanSerializerModifier {
  private final ObjectMapper mapper;

  UnwrittenState(ObjectMapper mapper) {
    this.mapper = mapper;
  }

  /** The fields of {@code type}, less those that the user has told Jackson to leave out. */
  static List<Field> fieldsToKeep(ObjectMapper mapper, Class<?> type) {
    DeserializationConfig config = mapper.getDeserializationConfig();
    BeanDescription bean = config.introspect(mapper.constructType(type));
    var unused = bean.findProperties(); // Collects the ignored names as it goes.
    Set<String> ignored = new HashSet<>(bean.getIgnoredPropertyNames());
    var listed = config.getDefaultPropertyIgnorals(type, bean.getClassInfo());
    if (listed != null) {
      ignored.addAll(listed.getIgnored());
    }
    return Fields.of(type).stream().filter(field -> !ignored.contains(field.getName())).toList();
  }

  @Override
  public List<BeanPropertyWriter> changeProperties(
      SerializationConfig config, BeanDescription bean, List<BeanPropertyWriter> written) {
    Class<?> type = bean.getBeanClass();
    if (Modifier.isAbstract(type.getModifiers())) {
      return written;
    }
    if (Fields.hasHiddenState(type)) {
      throw new UnstorableValue(
          "",
          type.getName() + " has state that the JDK does not let Jackson see",
          "Keep the plain data that it can be rebuilt from, or mark the field as transient.");
    }
    boolean empty = written.isEmpty() && bean.findAnyGetter() == null;
    List<Field> lost = empty ? fieldsToKeep(mapper, type) : List.of();
    if (!lost.isEmpty()) {
      throw new UnstorableValue(
          "",
          "%s would be written as {}, without its field '%s'"
              .formatted(type.getName(), lost.get(0).getName()),
          "Annotate the field with @JsonProperty, or mark it as transient.");
    }
    return written;
  }
}
