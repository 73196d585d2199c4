package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.pekkocic.internal.codec.fidelity.Fields;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An exception, as its class, message, cause and own fields. Its stack trace is left behind. */
final class ThrowableShape implements Shape {
  private static final String MESSAGE = "@message";
  private static final String CAUSE = "@cause";

  private final Class<? extends Throwable> type;
  private final Properties properties;
  private final Place causes;
  private final Place texts;
  private final List<Constructor<?>> constructors = new ArrayList<>();
  private final MethodHandle givenMessage;

  ThrowableShape(Class<? extends Throwable> type, Properties properties, Place place) {
    this.type = type;
    this.properties = properties;
    causes = place.inner(TypeFactory.defaultInstance().constructType(Throwable.class));
    texts = place.inner(TypeFactory.defaultInstance().constructType(String.class));
    constructors.add(Instances.constructor(type, Throwable.class, String.class));
    // Some of the JDK's put their message together from private fields.
    Arrays.stream(type.getConstructors())
        .filter(
            each ->
                Fields.isJdk(type)
                    && Arrays.equals(each.getParameterTypes(), new Class<?>[] {String.class}))
        .forEach(constructors::add);
    givenMessage = givenMessageOf(type);
  }

  /** Calls getMessage past the user's overrides, which will decorate it again. */
  private static MethodHandle givenMessageOf(Class<?> type) {
    MethodType getter = MethodType.methodType(String.class);
    Class<?> topmost = Fields.ownLevels(type).reduce((lower, upper) -> upper).orElse(null);
    try {
      return topmost == null
          ? MethodHandles.publicLookup().findVirtual(Throwable.class, "getMessage", getter)
          : MethodHandles.privateLookupIn(topmost, MethodHandles.lookup())
              .findSpecial(topmost.getSuperclass(), "getMessage", getter, topmost);
    } catch (ReflectiveOperationException e) {
      throw cannotRebuild(type);
    }
  }

  @Override
  public boolean writesFields() {
    return true;
  }

  @Override
  public void write(Object value, GraphWriter out) throws IOException {
    Throwable thrown = (Throwable) value;
    String message = givenMessage(thrown);
    Throwable trial = create(message);
    for (int i = 0; i < properties.size(); i++) {
      Fields.write(properties.field(i), trial, Fields.read(properties.field(i), thrown));
    }
    setCause(trial, thrown.getCause());
    if (!Objects.equals(trial.getMessage(), thrown.getMessage())
        || (trial.getCause() == null) != (thrown.getCause() == null)) {
      throw cannotRebuild(type);
    }
    out.noteBeyondJackson();
    out.cbor.text(MESSAGE);
    out.write(message, texts);
    out.cbor.text(CAUSE);
    try {
      out.write(thrown.getCause(), causes);
    } catch (UnstorableValue e) {
      throw e.under(".cause");
    }
    properties.write(value, out);
  }

  @Override
  public Object read(Stored stored, GraphReader in) throws IOException {
    JsonNode content = stored.content();
    Throwable thrown =
        in.created(
            stored,
            create(content.has(MESSAGE) ? (String) in.read(content.get(MESSAGE), texts) : null));
    properties.assign(thrown, properties.read(content, in::read));
    setCause(thrown, content.has(CAUSE) ? (Throwable) in.read(content.get(CAUSE), causes) : null);
    return thrown;
  }

  private Throwable create(@Nullable String message) {
    for (Constructor<?> constructor : constructors) {
      try {
        Throwable made = (Throwable) Instances.create(constructor, message);
        if (Objects.equals(givenMessage(made), message)) {
          made.setStackTrace(new StackTraceElement[0]);
          return made;
        }
      } catch (InvocationTargetException | UnstorableValue needsMoreThanAMessage) {
        // The next may do.
      }
    }
    throw cannotRebuild(type);
  }

  private static void setCause(Throwable thrown, @Nullable Throwable cause) {
    if (cause != null) {
      thrown.initCause(cause);
    }
  }

  private @Nullable String givenMessage(Throwable thrown) {
    try {
      return (String) givenMessage.invoke(thrown);
    } catch (Error e) {
      throw e;
    } catch (Throwable e) {
      throw cannotRebuild(type);
    }
  }

  private static UnstorableValue cannotRebuild(Class<?> type) {
    return new UnstorableValue(
        "",
        "a " + type.getName() + " cannot be built again with its message and cause",
        "Keep its text, as in new RuntimeException(e.toString()).");
  }
}
