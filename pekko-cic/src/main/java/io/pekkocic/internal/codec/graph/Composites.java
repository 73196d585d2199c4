package io.pekkocic.internal.codec.graph;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.type.TypeFactory;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.apache.pekko.pattern.StatusReply;
import org.jspecify.annotations.Nullable;

/**
 * The small boxes of the JDK and of Pekko, which are taken apart and built by their own methods.
 */
final class Composites {
  static final String OPTIONAL = "Optional";

  private record Kind(String name, Function<Place, Shape> shape) {}

  private static final Map<Class<?>, Kind> KINDS = new HashMap<>();

  static {
    add(Optional.class, OPTIONAL, OptionalShape::new);
    add(AtomicReference.class, "AtomicReference", ReferenceShape::new);
    addEntry(Map.entry(0, 0).getClass(), "Map.entry", Map::entry);
    addEntry(AbstractMap.SimpleEntry.class, "SimpleEntry", AbstractMap.SimpleEntry::new);
    addEntry(
        AbstractMap.SimpleImmutableEntry.class,
        "SimpleImmutableEntry",
        AbstractMap.SimpleImmutableEntry::new);
    add(StatusReply.class, "StatusReply", Composites::statusReply);
    add(Receptionist.Listing.class, "Listing", Composites::listing);
  }

  private Composites() {}

  static Map<Class<?>, String> names() {
    return KINDS.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, kind -> kind.getValue().name()));
  }

  static @Nullable Shape shapeOf(Class<?> type, Place place) {
    Kind kind = KINDS.get(type);
    return kind == null ? null : kind.shape().apply(place);
  }

  private static void add(Class<?> type, String name, Function<Place, Shape> shape) {
    KINDS.put(type, new Kind(name, shape));
  }

  private static void addEntry(
      Class<?> type, String name, BiFunction<Object, Object, Object> create) {
    add(
        type,
        name,
        place ->
            new Parts(
                List.of("key", "value"),
                List.of(place.parameter(Map.Entry.class, 0), place.parameter(Map.Entry.class, 1)),
                entry ->
                    Arrays.asList(
                        ((Map.Entry<?, ?>) entry).getKey(), ((Map.Entry<?, ?>) entry).getValue()),
                parts -> create.apply(parts.get(0), parts.get(1))));
  }

  private static Shape statusReply(Place place) {
    return new Parts(
        List.of("value", "error", "failure"),
        List.of(
            place.parameter(StatusReply.class, 0),
            of(place, String.class),
            of(place, Throwable.class)),
        value -> {
          StatusReply<?> reply = (StatusReply<?>) value;
          if (reply.isSuccess()) {
            return Arrays.asList(reply.getValue(), null);
          }
          Throwable error = reply.getError();
          boolean text = error instanceof StatusReply.ErrorMessage && error.getMessage() != null;
          return text ? Arrays.asList(null, error.getMessage()) : Arrays.asList(null, null, error);
        },
        parts -> {
          if (parts.get(2) instanceof Throwable failure) {
            return StatusReply.error(failure);
          }
          return parts.get(1) instanceof String text
              ? StatusReply.error(text)
              : StatusReply.success(parts.get(0));
        });
  }

  @SuppressWarnings("unchecked") // The references were listed under this very key.
  private static Shape listing(Place place) {
    Place refs =
        place.inner(
            TypeFactory.defaultInstance().constructCollectionType(List.class, ActorRef.class));
    return new Parts(
        List.of("key", "reachable", "all", "changed"),
        List.of(of(place, ServiceKey.class), refs, refs, of(place, boolean.class)),
        value -> {
          var listing = (Receptionist.Listing) value;
          return List.of(
              listing.getKey(),
              new ArrayList<>(listing.getServiceInstances(listing.getKey())),
              new ArrayList<>(listing.getAllServiceInstances(listing.getKey())),
              listing.servicesWereAddedOrRemoved());
        },
        parts ->
            Receptionist.listing(
                (ServiceKey<Object>) parts.get(0),
                new LinkedHashSet<>((List<ActorRef<Object>>) parts.get(1)),
                new LinkedHashSet<>((List<ActorRef<Object>>) parts.get(2)),
                (Boolean) parts.get(3)));
  }

  private static Place of(Place place, Class<?> type) {
    return place.inner(TypeFactory.defaultInstance().constructType(type));
  }

  /** Named parts. The last ones may be left out, and are then null. */
  private record Parts(
      List<String> names,
      List<Place> places,
      Function<Object, List<?>> split,
      Function<List<?>, Object> join)
      implements Shape {

    @Override
    public boolean writesFields() {
      return true;
    }

    @Override
    public void write(Object value, GraphWriter out) throws IOException {
      List<?> parts = split.apply(value);
      for (int i = 0; i < parts.size(); i++) {
        out.cbor.text(names.get(i));
        try {
          out.write(parts.get(i), places.get(i));
        } catch (UnstorableValue e) {
          throw e.under("." + names.get(i));
        }
      }
    }

    @Override
    public Object read(Stored stored, GraphReader in) throws IOException {
      JsonNode content = stored.content();
      Scalars.require(content.has(names.get(0)), content, "an object with " + names);
      List<@Nullable Object> parts = new ArrayList<>();
      for (int i = 0; i < names.size(); i++) {
        JsonNode part = content.get(names.get(i));
        parts.add(part == null ? null : in.read(part, places.get(i)));
      }
      return join.apply(parts);
    }
  }

  /** As its content, or null. */
  private static final class OptionalShape implements Shape {
    private final Place content;

    OptionalShape(Place place) {
      Place declared = place.parameter(Optional.class, 0);
      // There an Optional says that it is one, so an empty one inside differs from none.
      content = declared.isOptional() ? place.untyped() : declared;
    }

    @Override
    public boolean hasIdentity(Object value) {
      return false;
    }

    @Override
    public boolean needsType(Object value) {
      return ((Optional<?>) value).orElse(null) instanceof Optional;
    }

    @Override
    public void write(Object value, GraphWriter out) throws IOException {
      out.write(((Optional<?>) value).orElse(null), content);
    }

    @Override
    public Object read(Stored stored, GraphReader in) throws IOException {
      return stored.content().isNull()
          ? Optional.empty()
          : Optional.ofNullable(in.read(stored.content(), content));
    }
  }

  private static final class ReferenceShape implements Shape {
    private final Place content;

    ReferenceShape(Place place) {
      content = place.parameter(AtomicReference.class, 0);
    }

    @Override
    public void write(Object value, GraphWriter out) throws IOException {
      out.write(((AtomicReference<?>) value).get(), content);
    }

    @Override
    public Object read(Stored stored, GraphReader in) throws IOException {
      AtomicReference<@Nullable Object> reference = in.created(stored, new AtomicReference<>());
      reference.set(in.read(stored.content(), content));
      return reference;
    }
  }
}
