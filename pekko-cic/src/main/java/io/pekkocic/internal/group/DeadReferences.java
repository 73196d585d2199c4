package io.pekkocic.internal.group;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;

/** References that act as a stopped actor's, for actors that are gone for good. */
public final class DeadReferences {
  private static final String PARENT = "/stopped/_";

  private DeadReferences() {}

  /** Returns the reference for this name, which equals no other name's. */
  public static ActorRef<?> to(ActorSystem<?> system, String name) {
    String element = URLEncoder.encode(name, StandardCharsets.UTF_8);
    return ActorRefResolver.get(system).resolveActorRef(system.address() + PARENT + element);
  }

  /**
   * Tells whether a serialized reference has no incarnation, so that a new actor could match it.
   */
  public static boolean isTemporary(String serialized) {
    return serialized.contains("/temp/") && !serialized.contains("#");
  }

  public static boolean includes(ActorPath path) {
    return path.toStringWithoutAddress().startsWith(PARENT);
  }
}
