package io.pekkocic.internal.group;

import io.pekkocic.internal.store.format.StoredRef;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;

/** References in one JVM, where an id leads to the very actor that has it. */
final class LocalReferences implements References {
  private final Group group;
  private final Roster roster;
  private final Directory directory;
  private final ActorSystem<?> system;
  private final ActorRefResolver resolver;

  LocalReferences(Group group, Roster roster, Directory directory, ActorSystem<?> system) {
    this.group = group;
    this.roster = roster;
    this.directory = directory;
    this.system = system;
    this.resolver = ActorRefResolver.get(system);
  }

  /** Names a reference, first waiting for an actor that is starting to show what it is. */
  @Override
  public StoredRef toStored(ActorRef<?> ref) {
    Endpoint actor = directory.find(ref.path());
    StoredRef.Kind kind = StoredRef.Kind.MEMBER;
    if (actor == null) {
      actor = directory.findAdapterOwner(ref.path());
      kind = StoredRef.Kind.MESSAGE_ADAPTER;
    }
    while (actor != null && actor.isStarting() && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(Clock.MILLISECOND);
    }
    MemberRecord member = actor == null ? null : actor.ledger();
    return member != null && member.group() == group
        ? new StoredRef(kind, member.id())
        : new StoredRef(StoredRef.Kind.OTHER, resolver.toSerializationFormat(ref));
  }

  @Override
  public ActorRef<?> resolve(StoredRef stored) throws NotStartedException {
    String target = stored.target();
    if (stored.kind() == StoredRef.Kind.OTHER) {
      // Temporary actors have no incarnation, so a new one could take an old asker's reply.
      return target.contains("/temp/") && !target.contains("#")
          ? dead(target)
          : resolver.resolveActorRef(target);
    }
    MemberRecord member = roster.find(target);
    return member == null
        ? dead(target)
        : current(member, stored.kind() == StoredRef.Kind.MESSAGE_ADAPTER, () -> dead(target));
  }

  @Override
  public ActorRef<?> refresh(ActorRef<?> ref) throws NotStartedException {
    Endpoint direct = directory.find(ref.path());
    Endpoint actor = direct != null ? direct : directory.findAdapterOwner(ref.path());
    MemberRecord member = actor == null || !actor.isStopped() ? null : actor.ledger();
    return member == null || member.group() != group || member.isDropped()
        ? ref
        : current(member, direct == null, () -> ref);
  }

  private ActorRef<?> current(MemberRecord member, boolean adapter, Supplier<ActorRef<?>> otherwise)
      throws NotStartedException {
    // Read first: it is cleared only once the member has an actor.
    boolean expected = member.isExpected();
    Endpoint actor = member.endpoint();
    if (actor == null || actor.isStopped()) {
      if (expected) {
        throw new NotStartedException(member);
      }
      return actor != null && !adapter ? Adapter.toTyped(actor.ref()) : otherwise.get();
    }
    org.apache.pekko.actor.ActorRef ref = adapter ? actor.adapter() : actor.ref();
    if (ref == null) {
      throw new NotStartedException(member);
    }
    return Adapter.toTyped(ref);
  }

  /** Returns a reference that acts as a stopped actor's, and differs for each name. */
  private ActorRef<?> dead(String name) {
    String element = URLEncoder.encode(name, StandardCharsets.UTF_8);
    return resolver.resolveActorRef(system.address() + "/stopped/_" + element);
  }
}
