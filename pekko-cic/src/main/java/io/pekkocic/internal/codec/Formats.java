package io.pekkocic.internal.codec;

import io.pekkocic.internal.codec.PekkoBindings.Binding;
import io.pekkocic.internal.codec.Trace.Sighting;
import java.util.Collection;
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
import org.apache.pekko.serialization.Serialization;
import org.apache.pekko.serialization.SerializationExtension;
import org.apache.pekko.serialization.Serializer;

/** Chooses the format that writes a class, and finds the one that wrote some stored bytes. */
final class Formats {

  /** The serializer id of classes with no binding: "CIC" in ASCII. Part of the stored format. */
  static final int UNBOUND_ID = 0x434943;

  /**
   * Classes whose bindings in Pekko are passed over. Those write actor paths, or may hand their
   * content to Java serialization, or exist only while remoting is on the class path.
   */
  private static final List<Class<?>> ALWAYS_UNBOUND =
      List.of(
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
  private final Set<Sighting> proven;
  private final Map<Integer, Format> byId = new ConcurrentHashMap<>();

  Formats(ExtendedActorSystem system, Set<Sighting> proven) {
    this.system = system;
    this.serialization = SerializationExtension.get(system);
    this.bindings = PekkoBindings.of(serialization);
    this.proven = proven;
  }

  Format forClass(Class<?> type) {
    if (type.isHidden() || (type.isAnonymousClass() && !Enum.class.isAssignableFrom(type))) {
      throw new UnstorableValue(
          "",
          "a lambda or an anonymous class cannot be found again in a new JVM",
          "Use a record that holds its data.");
    }
    return bindingOf(type)
        .map(binding -> forId(binding.serializer().identifier()))
        .orElseGet(() -> forUnbound(type));
  }

  Format forId(int id) {
    return byId.computeIfAbsent(id, this::create);
  }

  private Optional<Binding> bindingOf(Class<?> type) {
    if (ALWAYS_UNBOUND.stream().anyMatch(unbound -> unbound.isAssignableFrom(type))) {
      return Optional.empty();
    }
    return bindings.stream().filter(binding -> binding.type().isAssignableFrom(type)).findFirst();
  }

  private Format forUnbound(Class<?> type) {
    boolean container = Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    if (type == Object[].class || (container && type.getName().startsWith("java."))) {
      throw new UnstorableValue(
          "",
          "a collection on its own does not tell the type of its elements",
          "Put it in a record, as in: record Orders(List<Order> all) {}");
    }
    if (Throwable.class.isAssignableFrom(type)) {
      throw UnstorableValue.exception();
    }
    return forId(UNBOUND_ID);
  }

  private Format create(int id) {
    if (id == UNBOUND_ID) {
      return new JacksonFormat(
          id,
          Mappers.forUnbound(system, proven),
          new Manifests(system, Mappers.UNBOUND, List.of()));
    }
    scala.Option<Serializer> found = serialization.serializerByIdentity().get(id);
    if (found.isEmpty() || PekkoBindings.isJava(found.get())) {
      throw new UnstorableValue(
          "",
          "this system has no usable serializer with the id " + id,
          "Put the serializer that wrote it back under pekko.actor.serializers.");
    }
    Serializer serializer = found.get();
    return PekkoBindings.asJackson(serializer)
        .<Format>map(
            jackson ->
                new JacksonFormat(
                    id,
                    Mappers.forBinding(jackson.mapper(), proven),
                    new Manifests(system, jackson.name(), typesBoundTo(id))))
        .orElseGet(() -> new SerializerFormat(serialization, serializer));
  }

  private List<Class<?>> typesBoundTo(int id) {
    return bindings.stream()
        .filter(binding -> binding.serializer().identifier() == id)
        .<Class<?>>map(Binding::type)
        .toList();
  }
}
