package io.pekkocic.acceptance.simulation;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A simulated member's children, kept and restored as {@code Children} does for a real one. */
final class SimChildren {
  private static final List<String> NAMES = List.of("x", "y");
  private static final int MOST_ACTORS = 10;

  private final World world;
  private final SimProcess process;
  private final SimActor parent;

  // Those that Pekko has, some on their way out, and those that are part of the member's state.
  private final Map<String, SimActor> actors = new LinkedHashMap<>();
  private Map<String, SimActor> byName = new LinkedHashMap<>();

  SimChildren(World world, SimProcess process, SimActor parent) {
    this.world = world;
    this.process = process;
    this.parent = parent;
  }

  @Nullable Life anyLife() {
    SimActor child = byName.get(world.oneOf(NAMES));
    return child == null ? null : child.life;
  }

  void spawnOne(Work work) {
    String name = world.oneOf(NAMES);
    if (actors.containsKey(name) || process.actors().size() >= MOST_ACTORS) {
      return;
    }
    Life life = process.journal.newLife(parent.ledger().idOfChild(name), work);
    Letter birth = parent.tracker().stamp(process.journal.newBirth(life), 0);
    work.waitsForChild = true;
    work.interval.spawned(spawn(name, life, birth));
  }

  private SimActor spawn(String name, Life life, @Nullable Letter birth) {
    SimActor child = process.spawn(life, parent);
    child.setBirth(new SpawnRecord(parent.ledger(), true, birth));
    actors.put(name, child);
    byName.put(name, child);
    return child;
  }

  void dismissOne(Work work) {
    String name = world.oneOf(NAMES);
    SimActor child = actors.get(name);
    if (child != null && !child.isStopping() && byName.remove(name, child)) {
      world.trace("%s dismisses %s", work, child.life);
      parent.tracker().noteEvent();
      work.dismissed.add(child.life);
      work.waitsForChild = true;
      work.interval.dismissed(child);
      child.stop();
    }
  }

  /** Stops the children's actors, which ends none of them as a member. */
  void stopAll() {
    actors.values().forEach(SimActor::stop);
  }

  boolean haveAllTerminated() {
    return actors.isEmpty();
  }

  void terminated(SimActor child) {
    actors.values().remove(child);
  }

  List<SavedState.Child> save() {
    byName
        .values()
        .removeIf(it -> it.isOutsider() || (it.ledger() != null && it.ledger().isDropped()));
    List<SavedState.Child> children = new ArrayList<>();
    byName.forEach(
        (name, child) -> children.add(new SavedState.Child(name, child, child.heirTo())));
    return children;
  }

  /** Leaves the actor with the checkpoint's children. Returns false while it has to wait. */
  boolean restore(List<SavedState.Child> saved) {
    Map<String, SimActor> kept = new LinkedHashMap<>();
    Map<String, MemberRecord> missing = new LinkedHashMap<>();
    for (SavedState.Child child : saved) {
      Endpoint actor = actorOf(child);
      if (actor != null && actor.isInFlux()) {
        return false;
      }
      MemberRecord member = child.memberUnder(parent.ledger());
      if (member == null) {
        continue;
      }
      if (actor != null && actors.get(child.name()) == actor) {
        kept.put(child.name(), (SimActor) actor);
      } else if (member.hasFinished()) {
        return false;
      } else {
        missing.put(child.name(), member);
      }
    }
    actors.values().stream().filter(child -> !kept.containsValue(child)).forEach(SimActor::stop);
    if (actors.values().stream().anyMatch(SimActor::isStopping)) {
      return false;
    }
    byName = kept;
    missing.forEach(
        (name, member) -> {
          world.mark(Mark.CHILD_SPAWNED_AGAIN);
          member.setExpected(true);
          spawn(name, process.lifeOf(member), null).inherit(member);
        });
    return true;
  }

  private @Nullable Endpoint actorOf(SavedState.Child child) {
    Endpoint newest = byName.get(child.name());
    if (newest != null && newest.isInFlux()) {
      return newest;
    }
    MemberRecord member = child.memberUnder(parent.ledger());
    return member != null ? member.endpoint() : child.spawned();
  }
}
