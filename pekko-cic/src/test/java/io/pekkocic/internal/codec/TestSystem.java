package io.pekkocic.internal.codec;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An actor system for one test class, with a codec that writes and another that only reads. */
final class TestSystem implements AfterAllCallback {
  private final ActorTestKit kit;
  final Codec codec;
  final Codec reader;

  TestSystem(String config) {
    kit = ActorTestKit.create("codec", ConfigFactory.parseString(config));
    codec = new Codec(kit.system());
    reader = new Codec(kit.system());
  }

  ActorSystem<?> system() {
    return kit.system();
  }

  ActorRef<String> newRef() {
    return kit.spawn(Behaviors.ignore());
  }

  Object roundTrip(Object value) {
    return reader.decode(codec.encode(value));
  }

  /** Writes {@code value} as format 1 has it. */
  Encoded asJacksonWrites(Object value) {
    try {
      return new Formats((ExtendedActorSystem) system().classicSystem())
          .unbound()
          .jackson()
          .write(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  String json(Object value) {
    Encoded encoded = codec.encode(value);
    return StoredJson.toJson(encoded.serializerId(), encoded.bytes()).orElseThrow();
  }

  @Override
  public void afterAll(ExtensionContext context) {
    kit.shutdownTestKit();
  }
}
