package io.pekkocic.internal.actor.children;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.ActorEndpoint;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Options;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.pekko.ChildActors;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** A member's children. Which of them exist is part of its state, and is restored with it. */
public final class Children implements Sender.Spawns {
  private final MemberRecord self;
  private final boolean tracked;
  private Options.@Nullable Respawn respawn;
  private @Nullable Map<String, Endpoint> byName;
  private Set<ActorRef<?>> spawnedOutside = Set.of();
  private List<Endpoint> recent = List.of();
  private @Nullable MemberRecord respawning;
  private boolean nextRestorable;
  private Set<Endpoint> returned = Set.of();

  /** Spawns again, or undertakes to, the members that the actor lacks. They are given by name. */
  public interface Respawner {
    void bringBack(Map<String, MemberRecord> missing) throws NotStartedException;
  }

  /** Creates the list. A stateless member's children are members in their own right. */
  public Children(MemberRecord self, boolean tracked, Options options) {
    this.self = self;
    this.tracked = tracked;
    respawn = options.respawn();
  }

  /** Tells, between handlers, whether a new list would do as well. */
  public boolean isBlank() {
    return byName == null && spawnedOutside.isEmpty() && recent.isEmpty();
  }

  /** Notes the children that behaviors around the member have spawned, which it leaves alone. */
  public void bind(ActorContext<?> context, Options options) {
    respawn = options.respawn();
    List<ActorRef<Void>> present = context.getChildren();
    spawnedOutside = present.isEmpty() ? Set.of() : new HashSet<>(present);
    if (byName != null && !present.isEmpty()) {
      byName.values().forEach(child -> spawnedOutside.remove(typed(child)));
    }
  }

  @Override
  public boolean areTracked() {
    return tracked;
  }

  @Override
  public boolean canRespawn() {
    return respawn != null || nextRestorable;
  }

  @Override
  public boolean hasReturned(Endpoint child) {
    return returned.contains(child);
  }

  void noteReturned(Endpoint child) {
    returned = returned.isEmpty() ? new HashSet<>() : returned;
    returned.add(child);
  }

  void forgetReturned() {
    returned = Set.of();
  }

  boolean hasRespawnOption() {
    return respawn != null;
  }

  void setNextRestorable(boolean restorable) {
    nextRestorable = restorable;
  }

  @Nullable Endpoint endpointOf(org.apache.pekko.actor.ActorRef child) {
    Endpoint named = byName == null ? null : byName.get(child.path().name());
    return named != null && ActorEndpoint.refOf(named).equals(child) ? named : null;
  }

  /** Notes that the actor is about to stop this child, unless that is on its way out already. */
  public void dismiss(
      ActorContext<?> context, org.apache.pekko.actor.ActorRef child, @Nullable IntervalWork work) {
    if (work != null
        && context.getChild(child.path().name()).isPresent()
        && !stopping(context).contains(child)) {
      noteStopped(child, work);
    }
  }

  private void noteStopped(org.apache.pekko.actor.ActorRef stopped, IntervalWork work) {
    Endpoint child = endpointOf(stopped);
    if (child != null) {
      Objects.requireNonNull(byName).remove(stopped.path().name());
      work.dismissed(child);
    }
  }

  @Override
  public boolean isRespawning() {
    return respawning != null;
  }

  @Override
  public void add(Endpoint child) {
    if (respawning != null) {
      child.inherit(respawning);
    }
    if (byName == null) {
      byName = new LinkedHashMap<>();
    }
    byName.put(ActorEndpoint.refOf(child).path().name(), child);
    if (recent.isEmpty()) {
      recent = new ArrayList<>();
    }
    recent.add(child);
  }

  /** Returns the children that are on their way out, to be asked before a handler runs. */
  public Set<?> stopping(ActorContext<?> context) {
    return byName == null ? Set.of() : PekkoInternals.stoppingChildren(context);
  }

  /**
   * Finds the children that the handler has just stopped: Pekko tells nobody else in time. Those
   * that were {@code stoppingBefore} are not its doing. Pekko stops a failed child in that way, and
   * its state must be kept.
   */
  public void noteStopped(
      ActorContext<?> context, Set<?> stoppingBefore, @Nullable IntervalWork work) {
    if (byName == null || work == null) {
      return;
    }
    for (org.apache.pekko.actor.ActorRef stopping : PekkoInternals.stoppingChildren(context)) {
      if (!stoppingBefore.contains(stopping)) {
        noteStopped(stopping, work);
      }
    }
  }

  public List<SavedState.Child> save() {
    if (!recent.isEmpty()) {
      recent.removeIf(child -> !wasSpawnedIn(child, interval -> !interval.isInLine()));
    }
    if (byName == null) {
      return List.of();
    }
    byName.values().removeIf(child -> child.isOutsider() || child.hasFailed() || hasLeft(child));
    List<SavedState.Child> children = new ArrayList<>(byName.size());
    byName.forEach(
        (name, child) -> children.add(new SavedState.Child(name, child, child.heirTo())));
    return children;
  }

  private static boolean wasSpawnedIn(Endpoint child, Predicate<Interval> which) {
    SpawnRecord birth = child.birth();
    Interval interval = birth == null ? null : birth.interval();
    return interval != null && which.test(interval);
  }

  /** Ends the watches on children that never were: news of their end may be queued already. */
  private void unwatchUndone(ActorContext<?> context) {
    for (Endpoint child : recent) {
      if (wasSpawnedIn(child, Interval::isUndone)) {
        context.unwatch(typed(child));
      }
    }
    recent.removeIf(child -> wasSpawnedIn(child, Interval::isUndone));
  }

  private boolean hasLeft(Endpoint child) {
    MemberRecord ledger = child.ledger();
    return ledger != null && (ledger.isDropped() || ledger.group() != self.group());
  }

  /**
   * Leaves the actor with exactly the children that it had at the checkpoint: stops the others, as
   * a restart in Pekko does, and spawns those that are gone. Returns false, to be called again,
   * while it must wait for children to stop or to start.
   *
   * @param stays tells which children that are no members to leave running
   */
  public boolean restore(
      ActorContext<?> context,
      List<SavedState.Child> saved,
      InboxCursor reader,
      Predicate<ActorRef<Void>> stays,
      Respawner respawner)
      throws NotStartedException {
    if (!recent.isEmpty()) {
      unwatchUndone(context);
    }

    Map<String, Endpoint> kept = new LinkedHashMap<>();
    Map<String, MemberRecord> missing = new LinkedHashMap<>();
    for (SavedState.Child child : saved) {
      Endpoint actor = actorOf(child);
      if (actor != null && actor.isInFlux()) {
        return false;
      }
      MemberRecord member = child.memberUnder(self);
      if (member == null) {
        continue;
      }
      if (actor != null && context.getChild(child.name()).equals(Optional.of(typed(actor)))) {
        kept.put(child.name(), actor);
      } else if (member.hasFinished()) {
        // The line will soon pass its end, unless a rollback undoes that.
        return false;
      } else {
        missing.put(child.name(), member);
      }
    }
    if (!stopAllBut(context, child -> kept.containsKey(child.path().name()) || stays.test(child))) {
      return false;
    }
    byName = kept.isEmpty() ? null : kept;
    forgetFormerActors(context, missing.values(), reader);
    respawner.bringBack(missing);
    return true;
  }

  /**
   * The end of a child's last actor is not the end of the child, so the parent must not hear it.
   */
  private void forgetFormerActors(
      ActorContext<?> context, Collection<MemberRecord> missing, InboxCursor reader) {
    Set<org.apache.pekko.actor.ActorRef> formers = new HashSet<>();
    for (MemberRecord member : missing) {
      Endpoint former = member.endpoint();
      if (former != null) {
        context.unwatch(typed(former));
        formers.add(ActorEndpoint.refOf(former));
      }
    }
    if (!formers.isEmpty()) {
      reader.dropTerminated(formers);
    }
  }

  /** Returns the actor that has the child's id, or is about to take it. */
  private @Nullable Endpoint actorOf(SavedState.Child child) {
    Endpoint newest = byName == null ? null : byName.get(child.name());
    if (newest != null && newest.isInFlux()) {
      return newest;
    }
    MemberRecord member = child.memberUnder(self);
    return member != null ? member.endpoint() : child.spawned();
  }

  private boolean stopAllBut(ActorContext<?> context, Predicate<ActorRef<Void>> kept) {
    for (ActorRef<Void> child : context.getChildren()) {
      if (!kept.test(child) && !spawnedOutside.contains(child)) {
        context.unwatch(child);
        context.stop(child);
      }
    }
    return PekkoInternals.stoppingChildren(context).isEmpty();
  }

  /** Spawns a member again in the way that {@code MemberOptions.withChildren} gives. */
  public void spawnAsTold(ActorContext<?> context, String name, MemberRecord member) {
    org.apache.pekko.actor.Props props = propsAsTold(member);
    spawnAgain(
        member,
        () ->
            ChildActors.spawn(context, props, ChildActors.newPath(context.getSelf().path(), name)));
  }

  org.apache.pekko.actor.Props propsAsTold(MemberRecord member) {
    if (respawn == null) {
      throw new CheckpointException(
          "Its child, %s, has stored state. Say how to spawn it with MemberOptions.withChildren, or drop it with CheckpointGroup.forget."
              .formatted(member));
    }
    return ChildActors.propsOf(
        respawn.behavior().apply(member.id()),
        respawn.props().withMailboxFromConfig("pekko.cic.mailbox"));
  }

  /** Runs a spawn that continues a member's life, and begins none. */
  void spawnAgain(MemberRecord member, Runnable spawn) {
    member.setExpected(true);
    respawning = member;
    try {
      spawn.run();
    } finally {
      respawning = null;
    }
  }

  private static ActorRef<Void> typed(Endpoint child) {
    return Adapter.toTyped(ActorEndpoint.refOf(child));
  }
}
