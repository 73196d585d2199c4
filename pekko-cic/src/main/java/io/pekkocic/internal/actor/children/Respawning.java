package io.pekkocic.internal.actor.children;

import io.pekkocic.internal.group.DeadReferences;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.PromisedActor;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.mailbox.ParkedMail;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.ClassicInternals;
import io.pekkocic.internal.pekko.TypedHost;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/**
 * Brings back the children of one checkpoint. Those of the actor's start are promised until the
 * start, which runs again, claims them. The others are spawned at once.
 */
final class Respawning {
  private final Parent parts;
  private final Group group;
  private final ActorContext<?> context;
  private final SpawnedChildren spawned;
  private final SavedState from;
  private Map<String, PromisedActor> promised = Map.of();
  private Map<String, MemberRecord> awaited = Map.of();
  private Set<String> unclaimed = Set.of();
  private Set<ActorRef> ended = Set.of();
  private boolean begun;

  /** Puts the checkpoint's children in place of those that the actor remembers. */
  Respawning(Parent parts, ActorContext<?> context, SpawnedChildren spawned, SavedState from)
      throws NotStartedException {
    this.parts = parts;
    this.group = Group.of(parts.self());
    this.context = context;
    this.spawned = spawned;
    this.from = from;
    Map<String, SpawnedChild> children = new LinkedHashMap<>();
    for (SavedContext.Item item : from.items()) {
      if (item.kind().equals(SpawnedChild.KIND)) {
        children.put(item.name(), SpawnedChild.of(item, group));
      }
    }
    // Checkpointed.member noted no more of its children than that they exist.
    for (SavedState.Child child : from.children()) {
      children.computeIfAbsent(
          child.name(), name -> new SpawnedChild(name, !parts.children().hasRespawnOption()));
    }
    spawned.replaceAll(children);
  }

  @SuppressWarnings("ReferenceEquality") // A restore comes with the same object, until it is done.
  boolean isBeforeStartFrom(SavedState saved) {
    return !begun && from == saved;
  }

  /** Returns false if it must be called again. */
  boolean restore(Relinker relinker) throws NotStartedException {
    return parts
        .children()
        .restore(
            context,
            from.children(),
            parts.reader(),
            this::stays,
            missing -> bringBack(missing, relinker));
  }

  @Nullable PromisedActor promiseOf(String name) {
    return promised.get(name);
  }

  void beginStart() {
    begun = true;
    unclaimed = new HashSet<>();
    spawned.all().forEach(child -> unclaimed.add(child.name));
  }

  /** Gives the start a child that a handler made by the same call, or else one that has ended. */
  ActorRef claimAnonymous(ChildRecipe recipe) {
    for (SpawnedChild child : spawned.all()) {
      if (child.name.startsWith("$")
          && !child.byStart
          && unclaimed.contains(child.name)
          && child.isMadeBy(recipe)
          && spawned.isRunning(child)
          && recipe.hasSameValuesAs(Objects.requireNonNull(child.recipe))) {
        unclaimed.remove(child.name);
        return Objects.requireNonNull(child.ref);
      }
    }
    return gone(null, UUID.randomUUID().toString());
  }

  boolean lifeGoesOn() {
    return from.life() == SavedState.Life.RUNNING;
  }

  /** Gives a repeated start the child that the first one spawned. Null if it is to be a new one. */
  @Nullable ActorRef claim(SpawnedChild child, Props props) {
    if (!unclaimed.remove(child.name)) {
      return null;
    }
    child.knownToStart = true;
    if (promised.containsKey(child.name)) {
      return respawn(child, props);
    }
    if (spawned.isRunning(child)) {
      return child.ref;
    }
    if (!lifeGoesOn() || !(child.isMember() || child.ended)) {
      return null;
    }
    if (child.hasFailed()) { // Its state and its mail have waited for it.
      startAgain(child, props, ChildActors.newPath(context.getSelf().path(), child.name));
      return child.ref;
    }
    return gone(child.ref, child.name);
  }

  /** Returns a reference that stands for a child that has ended. */
  ActorRef gone(@Nullable ActorRef known, String name) {
    ActorRef gone =
        known != null
            ? known
            : Adapter.toClassic(DeadReferences.to(group.system(), parts.self().idOfChild(name)));
    ended = ended.isEmpty() ? new HashSet<>() : ended;
    ended.add(gone);
    return gone;
  }

  /** Tells whether a repeated start got this reference for a child that has long ended. */
  boolean hasEnded(ActorRef child) {
    return ended.contains(child);
  }

  /** Spawns a child whose birth is new to the line, and not to the start. */
  private void startAgain(SpawnedChild child, Props props, ActorPath path) {
    spawned.start(child, props, path, true);
    child.ended = false;
    if (child.endpoint != null) {
      parts.children().noteReturned(child.endpoint);
    }
  }

  private ActorRef respawn(SpawnedChild child, Props props) {
    PromisedActor promise = Objects.requireNonNull(promised.remove(child.name));
    MemberRecord member = awaited.isEmpty() ? null : awaited.remove(child.name);
    if (member == null) {
      startAgain(child, props, promise.path());
      spawned.addresses().of(promise.path()).arrived(Objects.requireNonNull(child.ref));
      child.awaited = false;
    } else {
      parts.children().spawnAgain(member, () -> spawned.start(child, props, promise.path(), false));
    }
    promise.spawned(Objects.requireNonNull(child.ref));
    return child.ref;
  }

  private boolean isClassic() {
    return ClassicInternals.instanceOf(Adapter.toClassic(context.getSelf())) instanceof TypedHost;
  }

  private boolean stays(org.apache.pekko.actor.typed.ActorRef<Void> outsider) {
    SpawnedChild child = spawned.get(outsider.path().name());
    return child != null && Adapter.toClassic(outsider).equals(child.ref) && !child.isMember();
  }

  private void bringBack(Map<String, MemberRecord> missing, Relinker relinker)
      throws NotStartedException {
    Map<String, PromisedActor> earlier = promised;
    promised = new HashMap<>();
    awaited = new HashMap<>(missing);
    ActorPath here = context.getSelf().path();
    for (SpawnedChild child : spawned.all()) {
      MemberRecord member = missing.get(child.name);
      if (member != null) {
        child.member = true;
        promised.put(child.name, promise(here, child.name, member));
      } else if (child.isMember() || child.ref == null) {
        noteRunning(child);
      }
      if (member == null
          && !child.isMember()
          && child.byStart
          && !spawned.isRunning(child)
          && !(child.ended && lifeGoesOn())) {
        PromisedActor known = earlier.get(child.name);
        promised.put(child.name, known != null ? known : promisePlain(here, child));
      }
    }
    for (String name : missing.keySet()) {
      SpawnedChild child = Objects.requireNonNull(spawned.get(name));
      if (!child.byStart) {
        respawn(child, propsOf(child, relinker));
      }
    }
  }

  private PromisedActor promisePlain(ActorPath here, SpawnedChild child) {
    child.awaited = true;
    ParkedMail mail = spawned.addresses().of(here.child(child.name));
    return new PromisedActor(
        group,
        here,
        child.name,
        (message, sender) -> {
          if (!mail.send(message, sender, child.awaited)) {
            group.system().deadLetters().tell(message);
          }
        });
  }

  /** For a member that has been spawned again since this object was made. */
  private void noteRunning(SpawnedChild child) {
    context
        .getChild(child.name)
        .map(Adapter::toClassic)
        .ifPresent(
            running -> {
              child.ref = running;
              child.endpoint = parts.children().endpointOf(running);
            });
  }

  /** Chooses the paths of a member and of its descendants, so that nobody need wait for them. */
  private PromisedActor promise(ActorPath parent, String name, MemberRecord member) {
    PromisedActor promise = PromisedActor.of(member);
    if (promise == null || !promise.path().parent().equals(parent) || promise.isKept()) {
      promise = new PromisedActor(parent, name, member);
      member.promise(promise);
    }
    member.setExpected(true);
    SavedState saved = member.latest().saved();
    for (SavedState.Child below :
        saved.context() == null ? List.<SavedState.Child>of() : saved.children()) {
      MemberRecord descendant = below.memberUnder(member);
      if (descendant != null) {
        promise(promise.path(), below.name(), descendant);
      }
    }
    return promise;
  }

  private Props propsOf(SpawnedChild child, Relinker relinker) throws NotStartedException {
    if (child.props != null) {
      return child.props;
    }
    MemberRecord member = Objects.requireNonNull(awaited.get(child.name));
    return child.recipe != null && !parts.children().hasRespawnOption()
        ? child.recipe.toProps(group, relinker, isClassic())
        : parts.children().propsAsTold(member);
  }

  /** Reads now what {@link #endStart} may need, since that cannot wait for other members. */
  void prepareUnclaimed(Relinker relinker) throws NotStartedException {
    for (String name : awaited.keySet()) {
      SpawnedChild child = Objects.requireNonNull(spawned.get(name));
      if (child.props == null && child.recipe != null) {
        child.props = propsOf(child, relinker);
      }
    }
  }

  /** Spawns the members that the start was expected to spawn, and did not. */
  void endStart() {
    for (String name : List.copyOf(awaited.keySet())) {
      SpawnedChild child = Objects.requireNonNull(spawned.get(name));
      respawn(
          child,
          child.props != null
              ? child.props
              : parts.children().propsAsTold(Objects.requireNonNull(awaited.get(name))));
    }
    for (String name : unclaimed) {
      SpawnedChild child = spawned.get(name);
      if (child != null && !spawned.isRunning(child)) {
        child.awaited = false;
        spawned.remove(name);
      }
    }
  }
}
