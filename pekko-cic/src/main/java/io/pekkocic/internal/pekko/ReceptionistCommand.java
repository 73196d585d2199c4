package io.pekkocic.internal.pekko;

import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.internal.receptionist.DefaultServiceKey;
import org.apache.pekko.actor.typed.internal.receptionist.ReceptionistMessages;
import org.apache.pekko.actor.typed.receptionist.Receptionist;
import org.apache.pekko.actor.typed.receptionist.ServiceKey;
import org.jspecify.annotations.Nullable;

/** A command to the receptionist that has a lasting effect. Pekko hides their contents. */
public record ReceptionistCommand(Kind kind, String keyId, String keyType, ActorRef<?> actor) {
  /** What the command does. */
  public enum Kind {
    REGISTER,
    DEREGISTER,
    SUBSCRIBE
  }

  public static @Nullable ReceptionistCommand of(Object message) {
    if (message instanceof ReceptionistMessages.Register<?> register) {
      return of(Kind.REGISTER, register.key(), register.serviceInstance());
    }
    if (message instanceof ReceptionistMessages.Deregister<?> deregister) {
      return of(Kind.DEREGISTER, deregister.key(), deregister.serviceInstance());
    }
    if (message instanceof ReceptionistMessages.Subscribe<?> subscribe) {
      return of(Kind.SUBSCRIBE, subscribe.key(), subscribe.subscriber());
    }
    return null;
  }

  private static @Nullable ReceptionistCommand of(Kind kind, ServiceKey<?> key, ActorRef<?> actor) {
    return key instanceof DefaultServiceKey<?> known
        ? new ReceptionistCommand(kind, known.id(), known.typeName(), actor)
        : null;
  }

  public ReceptionistCommand as(Kind other) {
    return new ReceptionistCommand(other, keyId, keyType, actor);
  }

  public Receptionist.Command toMessage() {
    ServiceKey<Object> key = new DefaultServiceKey<>(keyId, keyType);
    ActorRef<Object> any = actor.unsafeUpcast();
    return switch (kind) {
      case REGISTER -> Receptionist.register(key, any);
      case DEREGISTER -> Receptionist.deregister(key, any);
      case SUBSCRIBE -> Receptionist.subscribe(key, any.narrow());
    };
  }
}
