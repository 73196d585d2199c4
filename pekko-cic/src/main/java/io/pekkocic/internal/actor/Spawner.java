package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.pending.Habits;
import io.pekkocic.internal.actor.shape.Supervised;
import io.pekkocic.internal.group.DeadReferences;
import io.pekkocic.internal.group.Endpoint;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.PromisedActor;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.group.SavedContext;
import io.pekkocic.internal.group.SavedState;
import io.pekkocic.internal.mailbox.ParkedMail;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.ClassicInternals;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.TypedHost;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.actor.typed.javadsl.GroupRouter;
import org.apache.pekko.actor.typed.javadsl.PoolRouter;
import org.apache.pekko.routing.NoRouter;
import org.jspecify.annotations.Nullable;

/**
 * Spawns the children of an actor, and has them again when it is restored. A child of the actor's
 * start is spawned by that start, which runs again. A member that a handler spawned is made from
 * the call that made its behavior.
 */
final class Spawner {
  private static final String MAILBOX = "pekko.cic.mailbox";
  private static final String USUAL_MAILBOX = "pekko.actor.typed.default-mailbox";
  private static final int RADIX = 36;

  private final MemberParts parts;
  private final Group group;
  private final ActorContext<?> context;
  private final boolean storesStartsChildren;
  private final Habits habits;
  private @Nullable ChildAddresses addresses;

  // Other threads look children up, to forward their dead letters.
  private volatile Map<String, SpawnedChild> byName = Map.of();

  // While a restored actor starts.
  private @Nullable SavedState restoring;
  private Map<String, PromisedActor> promised = Map.of();
  private Map<String, MemberRecord> awaited = Map.of();
  private Set<String> unclaimed = Set.of();
  private Set<ActorRef> ended = Set.of();
  private boolean starting;
  private int anonymousInStart;

  /**
   * {@code storesStartsChildren} is for a start that can tell that it is restored, and spawn less.
   */
  Spawner(MemberParts parts, ActorContext<?> context, boolean storesStartsChildren, Habits habits) {
    this.habits = habits;
    this.parts = parts;
    this.group = parts.self().group();
    this.context = context;
    this.storesStartsChildren = storesStartsChildren;
  }

  /** Returns a name that a start has in every run, and a handler never twice. */
  String anonymousName() {
    return starting
        ? "$" + Integer.toString(10 + anonymousInStart++, RADIX)
        : "$"
            + Long.toString(ThreadLocalRandom.current().nextLong(1L << 60, Long.MAX_VALUE), RADIX);
  }

  ActorRef spawn(Behavior<?> behavior, String name, Props given) {
    return spawn(behavior, ChildActors.propsOf(behavior, given), name);
  }

  /** {@code made} is what the user's code made: a behavior, or the classic props themselves. */
  ActorRef spawn(Object made, org.apache.pekko.actor.Props given, String name) {
    org.apache.pekko.actor.Props props = withMailbox(given);
    SpawnedChild earlier = byName.get(name);
    ActorRef again = starting && restoring != null ? claimFromHandler(made, props, name) : null;
    if (again == null && starting && earlier != null && unclaimed.remove(name)) {
      again = claim(earlier, props);
    }
    if (again != null) {
      return again;
    }
    SpawnedChild child = new SpawnedChild(name, starting);
    child.knownToStart |= earlier != null && earlier.knownToStart;
    boolean restorable = child.byStart || parts.children().hasRespawnOption();
    if (parts.tracker().work() != null) {
      if (!restorable || (child.byStart && storesStartsChildren)) {
        child.recipe = recipeFor(made, props, !restorable);
      }
      if (!starting && child.recipe != null) {
        habits.note(child.recipe.call());
      }
      if (isRouter(made) || !(props.routerConfig() instanceof NoRouter)) {
        refuseIfLate(child);
      }
    }
    parts.children().setNextRestorable(restorable || child.recipe != null);
    try {
      start(child, props, ChildActors.newPath(context.getSelf().path(), name));
    } finally {
      parts.children().setNextRestorable(false);
    }
    if (byName.isEmpty()) {
      byName = Collections.synchronizedMap(new LinkedHashMap<>());
    }
    byName.put(name, child);
    return Objects.requireNonNull(child.ref);
  }

  private @Nullable ChildRecipe recipeFor(
      Object made, org.apache.pekko.actor.Props props, boolean needed) {
    try {
      return ChildRecipe.of(made, props, group.values());
    } catch (CheckpointException e) {
      if (needed) {
        parts.tracker().refuse("cannot spawn a child", e);
      }
      return null;
    }
  }

  /** A child has the stamping mailbox unless it is given another, so that it can be tracked. */
  private org.apache.pekko.actor.Props withMailbox(org.apache.pekko.actor.Props props) {
    return props.mailbox().equals(USUAL_MAILBOX) && !parts.groups().stampsByDefault()
        ? props.withMailbox(MAILBOX)
        : props;
  }

  private static boolean isRouter(Object made) {
    Supervised layer = made instanceof Behavior<?> behavior ? Supervised.takeApart(behavior) : null;
    return layer != null
        ? isRouter(layer.inner())
        : made instanceof GroupRouter || made instanceof PoolRouter;
  }

  private void refuseIfLate(SpawnedChild router) {
    if (!router.byStart) {
      String why =
          "A router that a handler spawns would be gone after a crash. Spawn it while the actor starts.";
      parts.tracker().refuse("cannot spawn a router", new CheckpointException(why));
    }
  }

  /** Gives a repeated start the child that a handler spawned in the same behavior function. */
  private @Nullable ActorRef claimFromHandler(
      Object made, org.apache.pekko.actor.Props props, String name) {
    boolean anonymous = name.startsWith("$");
    SpawnedChild named = byName.get(name);
    ChildRecipe recipe =
        storesStartsChildren && lifeGoesOn() && (anonymous || named == null)
            ? recipeFor(made, props, false)
            : null;
    if (recipe == null
        || !habits.include(recipe.call())
        || (named != null && named.isMadeBy(recipe))) {
      return null;
    }
    if (anonymous) {
      anonymousInStart--;
    }
    SpawnedChild same =
        byName.values().stream()
            .filter(
                child ->
                    anonymous
                        && child.name.startsWith("$")
                        && !child.byStart
                        && unclaimed.contains(child.name)
                        && child.isMadeBy(recipe)
                        && isRunning(child))
            .filter(child -> recipe.hasSameValuesAs(Objects.requireNonNull(child.recipe)))
            .findFirst()
            .orElse(null);
    if (same == null) {
      return gone(null, anonymous ? UUID.randomUUID().toString() : name);
    }
    unclaimed.remove(same.name);
    return same.ref;
  }

  private boolean lifeGoesOn() {
    return restoring != null && restoring.life() == SavedState.Life.RUNNING;
  }

  /** Gives a repeated start the child that the first one spawned. Null if it is to be a new one. */
  private @Nullable ActorRef claim(SpawnedChild child, org.apache.pekko.actor.Props props) {
    child.knownToStart = true;
    if (promised.containsKey(child.name)) {
      return respawn(child, props);
    }
    if (isRunning(child)) {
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

  private ActorRef gone(@Nullable ActorRef known, String name) {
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

  private void start(SpawnedChild child, org.apache.pekko.actor.Props props, ActorPath path) {
    child.ref = ChildActors.spawn(context, props, path);
    child.props = props;
    child.endpoint = parts.children().endpointOf(child.ref);
  }

  /** Spawns a child whose birth is new to the line, and not to the start. */
  private void startAgain(SpawnedChild child, org.apache.pekko.actor.Props props, ActorPath path) {
    parts.children().setNextRestorable(true);
    try {
      start(child, props, path);
    } finally {
      parts.children().setNextRestorable(false);
    }
    child.ended = false;
    if (child.endpoint != null) {
      parts.children().noteReturned(child.endpoint);
    }
  }

  /** Tells whether a repeated start has just spawned this child, in place of one that it had. */
  boolean hasReturned(ActorRef child) {
    Endpoint actor = parts.children().endpointOf(child);
    return actor != null && parts.children().hasReturned(actor);
  }

  /**
   * Takes a dead letter for a plain child that is, or is about to be, spawned again. For any
   * thread.
   */
  void forward(ActorRef former, Object message, ActorRef sender) {
    if (!byName.isEmpty()) {
      addresses().forward(former, message, sender);
    }
  }

  private synchronized ChildAddresses addresses() {
    if (addresses == null) {
      addresses = new ChildAddresses(parts.self(), name -> byName.get(name));
    }
    return addresses;
  }

  private ActorRef respawn(SpawnedChild child, org.apache.pekko.actor.Props props) {
    PromisedActor promise = Objects.requireNonNull(promised.remove(child.name));
    MemberRecord member = awaited.isEmpty() ? null : awaited.remove(child.name);
    if (member == null) {
      startAgain(child, props, promise.path());
      addresses().of(promise.path()).arrived(Objects.requireNonNull(child.ref));
      child.awaited = false;
    } else {
      parts.children().spawnAgain(child.name, member, () -> start(child, props, promise.path()));
    }
    promise.spawned(Objects.requireNonNull(child.ref));
    return child.ref;
  }

  private boolean isRunning(SpawnedChild child) {
    ActorRef ref = child.ref;
    return ref != null
        && context
            .getChild(child.name)
            .filter(found -> Adapter.toClassic(found).equals(ref))
            .isPresent()
        && !PekkoInternals.stoppingChildren(context).contains(ref);
  }

  /** Returns a child that is no member, if the actor has it or is about to spawn it. */
  org.apache.pekko.actor.typed.@Nullable ActorRef<?> plainChild(String name) {
    SpawnedChild child = byName.get(name);
    if (child == null || child.isMember() || !child.byStart) {
      return null;
    }
    PromisedActor promise = promised.get(name);
    ActorRef ref = promise != null ? promise.ref() : child.ref;
    return ref == null ? null : Adapter.toTyped(ref);
  }

  /** Brings back the checkpoint's children, but for those that the start will spawn. */
  @SuppressWarnings("ReferenceEquality") // It is called again with the same object, until done.
  boolean restore(SavedState saved, Relinker relinker) throws NotStartedException {
    if (restoring != saved) {
      read(saved);
    }
    return parts
        .children()
        .restore(
            context,
            saved.children(),
            parts.reader(),
            this::stays,
            missing -> bringBack(missing, relinker));
  }

  private void read(SavedState saved) throws NotStartedException {
    Map<String, SpawnedChild> children = new LinkedHashMap<>();
    for (SavedContext.Item item : saved.items()) {
      if (item.kind().equals(SpawnedChild.KIND)) {
        children.put(item.name(), SpawnedChild.of(item, group));
      }
    }
    // Checkpointed.member noted no more of its children than that they exist.
    saved
        .children()
        .forEach(child -> children.computeIfAbsent(child.name(), name -> unknown(name)));
    byName = children.isEmpty() ? Map.of() : Collections.synchronizedMap(children);
    promised = Map.of();
    awaited = Map.of();
    restoring = saved;
  }

  private SpawnedChild unknown(String name) {
    return new SpawnedChild(name, !parts.children().hasRespawnOption());
  }

  private boolean isClassic() {
    return ClassicInternals.instanceOf(Adapter.toClassic(context.getSelf())) instanceof TypedHost;
  }

  private boolean stays(org.apache.pekko.actor.typed.ActorRef<Void> outsider) {
    SpawnedChild child = byName.get(outsider.path().name());
    return child != null && Adapter.toClassic(outsider).equals(child.ref) && !child.isMember();
  }

  private void bringBack(Map<String, MemberRecord> missing, Relinker relinker)
      throws NotStartedException {
    if (byName.isEmpty()) {
      return;
    }
    Map<String, PromisedActor> earlier = promised;
    promised = new HashMap<>();
    awaited = new HashMap<>(missing);
    ActorPath here = context.getSelf().path();
    for (SpawnedChild child : byName.values()) {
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
          && !isRunning(child)
          && !(child.ended && lifeGoesOn())) {
        PromisedActor known = earlier.get(child.name);
        promised.put(child.name, known != null ? known : promisePlain(here, child));
      }
    }
    for (String name : missing.keySet()) {
      SpawnedChild child = Objects.requireNonNull(byName.get(name));
      if (!child.byStart) {
        respawn(child, propsOf(child, relinker));
      }
    }
  }

  private PromisedActor promisePlain(ActorPath here, SpawnedChild child) {
    child.awaited = true;
    ParkedMail mail = addresses().of(here.child(child.name));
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
    PromisedActor promise = member.promised();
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

  private org.apache.pekko.actor.Props propsOf(SpawnedChild child, Relinker relinker)
      throws NotStartedException {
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
      SpawnedChild child = Objects.requireNonNull(byName.get(name));
      if (child.props == null && child.recipe != null) {
        child.props = propsOf(child, relinker);
      }
    }
  }

  void beginStart() {
    starting = true;
    anonymousInStart = 0;
    unclaimed = byName.isEmpty() ? Set.of() : new HashSet<>(byName.keySet());
  }

  /** Spawns the members that the start was expected to spawn, and did not. */
  void endStart() {
    for (String name : List.copyOf(awaited.keySet())) {
      SpawnedChild child = Objects.requireNonNull(byName.get(name));
      respawn(
          child,
          child.props != null
              ? child.props
              : parts.children().propsAsTold(Objects.requireNonNull(awaited.get(name))));
    }
    for (String name : unclaimed) {
      SpawnedChild child = byName.get(name);
      if (child != null && !isRunning(child)) {
        child.awaited = false;
        byName.remove(name);
      }
    }
    promised = Map.of();
    awaited = Map.of();
    unclaimed = Set.of();
    ended = Set.of();
  }

  void leaveStart() {
    starting = false;
    restoring = null;
    parts.children().forgetReturned();
  }

  /** Adds what must be known of the children, of which {@code members} have a place in the line. */
  void save(List<SavedState.Child> members, List<SavedContext.Item> into) {
    if (byName.isEmpty()) {
      return;
    }
    Set<String> listed = new HashSet<>();
    members.forEach(child -> listed.add(child.name()));
    boolean stopping = PekkoInternals.isStopping(context);
    for (SpawnedChild child : List.copyOf(byName.values())) {
      boolean gone = !listed.contains(child.name) && !isRunning(child);
      if (gone && !child.knownToStart) {
        byName.remove(child.name);
      } else {
        // The next start must know what has become of its children.
        child.ended |= gone && !stopping && !child.isMember();
        into.add(child.save(group));
      }
    }
  }
}
