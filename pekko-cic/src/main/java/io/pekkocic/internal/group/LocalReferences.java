package io.pekkocic.internal.group;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** References in one JVM, where an id leads to the very actor that has it. */
final class LocalReferences implements References {
  private static final long LONGEST_START = 20 * Clock.MILLISECOND;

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
      return DeadReferences.isTemporary(target) ? dead(target) : resolver.resolveActorRef(target);
    }
    MemberRecord member = roster.find(target);
    boolean adapter = stored.kind() == StoredRef.Kind.MESSAGE_ADAPTER;
    return member == null
        ? dead(target)
        : current(
            member, adapter, () -> Adapter.toTyped(new AbsentMember(member, adapter).toRef()));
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
    PromisedActor promised = PromisedActor.of(member);
    ActorEndpoint actor = (ActorEndpoint) member.endpoint();
    if (actor == null || actor.isStopped()) {
      if (expected && promised != null) {
        return Adapter.toTyped(adapter ? promised.adapter() : promised.ref());
      }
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

  @Override
  public @Nullable ActorRef<?> leadingIntoGroup(RecipientRef<?> recipient) {
    if (!(recipient instanceof ActorRef<?> ref)) {
      return null;
    }
    Endpoint actor = directory.find(ref.path());
    actor = actor != null ? actor : directory.findAdapterOwner(ref.path());
    if (actor == null) {
      return null;
    }
    // It may be starting on this very thread's dispatcher, so the wait is short.
    long deadline = Clock.now() + LONGEST_START;
    while (actor.isStarting() && Clock.now() < deadline) {
      LockSupport.parkNanos(Clock.MILLISECOND / 10);
    }
    MemberRecord member = actor.ledger();
    return actor.isStarting() || (member != null && member.group() == group) ? ref : null;
  }

  private ActorRef<?> dead(String name) {
    return DeadReferences.to(system, name);
  }
}
