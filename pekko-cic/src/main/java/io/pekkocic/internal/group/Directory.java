package io.pekkocic.internal.group;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.AbstractExtensionId;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Extension;
import org.jspecify.annotations.Nullable;

/**
 * Finds the endpoint behind a reference, for actors that are, were or may yet become members. It
 * needs nothing else, because mailboxes are made while the system itself is starting.
 */
public final class Directory implements Extension {
  private static final AbstractExtensionId<Directory> ID =
      new AbstractExtensionId<>() {
        @Override
        public Directory createExtension(ExtendedActorSystem system) {
          return new Directory();
        }
      };

  private final Map<Key, ActorEndpoint> endpoints = new ConcurrentHashMap<>();
  private final Set<ActorEndpoint> startingWithMail = ConcurrentHashMap.newKeySet();

  private final FormerPaths formerPaths = new FormerPaths();

  private Directory() {}

  public static Directory of(ActorSystem system) {
    return ID.get(system);
  }

  /** Returns the actor at this path. For a member's earlier actors, any one of them stands. */
  public @Nullable ActorEndpoint find(ActorPath path) {
    ActorEndpoint known = endpoints.get(new Key(path));
    MemberRecord member = known == null ? formerPaths.find(path) : null;
    return member == null ? known : (ActorEndpoint) member.former();
  }

  /** Returns the endpoint whose message adapter has this path, if it is one. */
  public @Nullable ActorEndpoint findAdapterOwner(ActorPath path) {
    String name = path.name();
    return name.startsWith("$$") && name.endsWith("-adapter") ? find(path.parent()) : null;
  }

  void add(ActorEndpoint endpoint) {
    endpoints.put(new Key(endpoint.ref().path()), endpoint);
  }

  void remove(ActorEndpoint endpoint) {
    endpoints.remove(new Key(endpoint.ref().path()));
  }

  void retire(ActorEndpoint endpoint, MemberRecord member) {
    formerPaths.add(endpoint.ref().path(), member);
    remove(endpoint);
  }

  void noteMailWhileStarting(ActorEndpoint endpoint) {
    if (startingWithMail.add(endpoint) && !endpoint.isStarting()) {
      noteStarted(endpoint);
    }
  }

  void noteStarted(ActorEndpoint endpoint) {
    startingWithMail.remove(endpoint);
  }

  List<Endpoint> startingWithMail() {
    return List.copyOf(startingWithMail);
  }

  // Paths are equal across incarnations, but each incarnation has one path object of its own.
  private record Key(ActorPath path) {
    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && key.path == path;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(path);
    }
  }
}
