package io.pekkocic.internal.codec;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.pekkocic.internal.codec.PekkoBindings.Binding;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import io.pekkocic.internal.codec.graph.Graphs;
import io.pekkocic.internal.codec.jackson.DataBinding;
import io.pekkocic.internal.codec.jackson.Mappers;
import io.pekkocic.internal.codec.jackson.Trace.Sighting;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Status;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.SerializationExtension;
import org.apache.pekko.serialization.Serializer;

/** Chooses the format that writes a class, and finds the one that wrote some stored bytes. */
final class Formats {

  /**
   * The serializer id of unbound classes as Jackson writes them: "CIC" in ASCII. Part of the stored
   * format.
   */
  static final int UNBOUND_ID = 0x434943;

  /**
   * Classes whose bindings in Pekko are passed over. Those write actor paths, or may hand their
   * content to Java serialization, or exist only while remoting is on the class path.
   */
  private static final List<Class<?>> ALWAYS_UNBOUND =
      List.of(
          Receptionist.Listing.class,
          ServiceKey.class,
          RecipientRef.class,
          org.apache.pekko.actor.ActorRef.class,
          Done.class,
          NotUsed.class,
          Status.Success.class,
          Status.Failure.class,
          scala.Option.class);

  private final ExtendedActorSystem system;
  private final Serialization serialization;
  private final List<Binding> bindings;
  private final Set<Sighting> proven = ConcurrentHashMap.newKeySet();
  private final Map<Integer, Format> byId = new ConcurrentHashMap<>();
  private final Map<Integer, GraphFormat> graphs = new ConcurrentHashMap<>();
  private final Map<Class<?>, Format> byClass = new ConcurrentHashMap<>();

  Formats(ExtendedActorSystem system) {
    this.system = system;
    this.serialization = SerializationExtension.get(system);
    this.bindings = PekkoBindings.of(serialization);
  }

  /** The format that writes {@code value} exactly or refuses it. */
  Format forValue(Object value) {
    if (value instanceof String text && !Graphs.fitsUtf8(text)) {
      return unbound();
    }
    Format known = byClass.get(value.getClass());
    return known != null ? known : byClass.computeIfAbsent(value.getClass(), this::forClass);
  }

  Format thatWrote(Encoded encoded) {
    int id = encoded.serializerId();
    return id == GraphFormat.ID ? graphOf(GraphFormat.bindingOf(encoded)) : forId(id);
  }

  GraphFormat unbound() {
    return graphOf(UNBOUND_ID);
  }

  GraphFormat graphOf(int bindingId) {
    GraphFormat known = graphs.get(bindingId);
    return known != null ? known : graphs.computeIfAbsent(bindingId, this::createGraph);
  }

  private GraphFormat createGraph(int bindingId) {
    if (forId(bindingId) instanceof JacksonFormat jackson) {
      return new GraphFormat(jackson, system.dynamicAccess().classLoader());
    }
    throw noSerializer(bindingId);
  }

  private Format forClass(Class<?> type) {
    int id = bindingOf(type).map(binding -> binding.serializer().identifier()).orElse(UNBOUND_ID);
    Format format = forId(id);
    return format instanceof JacksonFormat ? graphOf(id) : format;
  }

  private Format forId(int id) {
    return byId.computeIfAbsent(id, this::create);
  }

  private Optional<Binding> bindingOf(Class<?> type) {
    if (ALWAYS_UNBOUND.stream().anyMatch(unbound -> unbound.isAssignableFrom(type))) {
      return Optional.empty();
    }
    // Pekko's own serializers bring a subclass of an exception back as the class that they know.
    boolean exception = Throwable.class.isAssignableFrom(type);
    return bindings.stream()
        .filter(binding -> binding.type().isAssignableFrom(type))
        .findFirst()
        .filter(
            binding ->
                !exception
                    || !binding.serializer().getClass().getName().startsWith("org.apache.pekko."));
  }

  private Format create(int id) {
    if (id == UNBOUND_ID) {
      return jackson(id, Mappers.forUnbound(system, proven), Mappers.UNBOUND);
    }
    scala.Option<Serializer> found = serialization.serializerByIdentity().get(id);
    if (found.isEmpty() || PekkoBindings.isJava(found.get())) {
      throw noSerializer(id);
    }
    Serializer serializer = found.get();
    return PekkoBindings.asJackson(serializer)
        .map(bound -> jackson(id, Mappers.forBinding(bound.mapper(), proven), bound.name()))
        .orElseGet(() -> new SerializerFormat(serialization, serializer));
  }

  private Format jackson(int id, ObjectMapper mapper, String binding) {
    return new JacksonFormat(
        id,
        new DataBinding(mapper, system),
        new Manifests(system, binding, typesBoundTo(id)),
        proven);
  }

  private static UnstorableValue noSerializer(int id) {
    return new UnstorableValue(
        "",
        "this system has no usable serializer with the id " + id,
        "Put the serializer that wrote it back under pekko.actor.serializers.");
  }

  private List<Class<?>> typesBoundTo(int id) {
    return bindings.stream()
        .filter(binding -> binding.serializer().identifier() == id)
        .<Class<?>>map(Binding::type)
        .toList();
  }
}
