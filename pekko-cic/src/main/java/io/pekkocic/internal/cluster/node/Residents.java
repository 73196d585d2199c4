package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.format.StoredLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Decides which shards this node asks for and gives up, and which of their members it has loaded. A
 * member is loaded for an actor or for mail, and unloaded once it has neither and is stored.
 */
final class Residents {
  private static final long REVIEW_EVERY = 50 * Clock.MILLISECOND;

  /** A shard that this node keeps. */
  private static final class Shard {
    final String name;
    final long since;
    final Set<Resident> members = new LinkedHashSet<>();

    /** Whether the coordinator has been told that it can go, so that no actor may start in it. */
    boolean released;

    Shard(String name, long since) {
      this.name = name;
      this.since = since;
    }
  }

  private record Unplaced(Letter letter, Origin origin) {}

  /** A member that is loaded, or being loaded. */
  private final class Resident implements Loader.Wish {
    final String id;
    final Shard shard;
    final List<Unplaced> unplaced = new ArrayList<>(0);
    @Nullable MemberRecord record;

    Resident(String id, Shard shard) {
      this.id = id;
      this.shard = shard;
    }

    @Override
    public String id() {
      return id;
    }

    @Override
    public boolean isWithdrawn() {
      return byId.get(id) != this;
    }

    @Override
    public void loaded(StoredLine stored, int process) {
      MemberRecord member = members.install(id, stored, process);
      record = member;
      connect(this);
      unplaced.forEach(waiting -> members.deliver(member, waiting.letter()));
      forgetUnplaced();
      review(this);
    }

    @Override
    public void damaged(CheckpointException cause) {
      members.refuseWaiting(id, cause);
    }

    void forgetUnplaced() {
      unplaced.forEach(waiting -> waiting.origin().addUnplaced(-1));
      unplaced.clear();
    }
  }

  private final GroupServices group;
  private final NodeServices services;
  private final Links links;
  private final LocalMembers members;
  private final Loader loader;
  private final Alarms alarms;
  private final Backoff backoff = new Backoff();
  private final Map<String, Shard> shards = new LinkedHashMap<>();
  private final Map<String, Resident> byId = new HashMap<>();
  private final Set<Resident> withoutActor = new LinkedHashSet<>();
  private final Set<Shard> wantedElsewhere = new LinkedHashSet<>();
  // The members with actors here, by the shards that this node has asked for.
  private final Map<String, Set<String>> homeless = new LinkedHashMap<>();
  private boolean leaving;
  private long nextReview;

  Residents(
      GroupServices group,
      NodeServices services,
      Links links,
      LocalMembers members,
      Loader loader) {
    this.group = group;
    this.services = services;
    this.links = links;
    this.members = members;
    this.loader = loader;
    alarms = new Alarms(group, services);
  }

  /** An actor has started for this member, and waits to be connected. */
  void arrived(String id) {
    String name = Objects.requireNonNull(services.shardOf(id), id);
    Shard shard = shards.get(name);
    if (shard != null && !shard.released) {
      Resident resident = residentOf(id, shard);
      connect(resident);
      review(resident);
    } else {
      Set<String> ids = homeless.computeIfAbsent(name, first -> new LinkedHashSet<>());
      ids.add(id);
      if (ids.size() == 1) {
        acquire(name);
      }
    }
  }

  private void acquire(String shard) {
    if (!leaving && !shards.containsKey(shard)) {
      links.tell(new Frame.Acquire(shard, true));
    }
  }

  private void connect(Resident resident) {
    if (resident.record != null && !resident.shard.released) {
      members.connect(resident.record);
    }
  }

  void left(String id) {
    if (!members.hasActor(id)) {
      homeless.computeIfPresent(
          services.shardOf(id), (same, ids) -> ids.remove(id) && ids.isEmpty() ? null : ids);
    }
    Resident resident = byId.get(id);
    if (resident != null) {
      review(resident);
    }
  }

  /** The member is refused and stops, with no message to blame. It will likely do so again. */
  void stuck(String id) {
    backoff.failed(id, group.now());
  }

  /** Tells whether a node that went by this version of the layout meant the present tenure. */
  boolean keeps(String id, long layoutVersion) {
    Shard shard = shardOf(id);
    return shard != null && shard.since <= layoutVersion;
  }

  private @Nullable Shard shardOf(String id) {
    Resident resident = byId.get(id);
    return resident != null ? resident.shard : shards.get(services.shardOf(id));
  }

  /** Takes a letter for a member of one of this node's shards. */
  void accept(String id, Letter letter, Origin origin) {
    Resident resident = byId.get(id);
    if (resident == null) {
      resident = residentOf(id, Objects.requireNonNull(shardOf(id)));
    }
    if (resident.record == null) {
      resident.unplaced.add(new Unplaced(letter, origin));
      origin.addUnplaced(1);
    } else if (!members.deliver(resident.record, letter)) {
      review(resident);
    }
  }

  /** Loads a member for the mail that the store may have. */
  void wake(String id, long layoutVersion) {
    if (keeps(id, layoutVersion)) {
      residentOf(id, Objects.requireNonNull(shardOf(id)));
    }
  }

  private Resident residentOf(String id, Shard shard) {
    Resident resident = byId.get(id);
    if (resident == null) {
      resident = new Resident(id, shard);
      byId.put(id, resident);
      shard.members.add(resident);
      loader.load(resident);
    }
    return resident;
  }

  /** Has sharding start a member that has mail and no actor. */
  private void review(Resident resident) {
    MemberRecord member = resident.record;
    if (member == null) {
      return;
    }
    if (member.hasActor()) {
      withoutActor.remove(resident);
      alarms.cancel(resident.id);
      return;
    }
    withoutActor.add(resident);
    if (leaving || !member.hasMail()) {
      alarms.cancel(resident.id);
      return;
    }
    long now = group.now();
    // An entity that fails whenever it starts must not keep its node rolling back.
    long start = backoff.nextStart(resident.id, now);
    if (start > now) {
      alarms.setFrom(resident.id, start);
    } else {
      alarms.set(resident.id, now);
    }
  }

  /** Follows the layout, in which these shards have changed hands. */
  void layoutChanged(Set<String> changed, boolean newCoordinator) {
    for (String name : changed) {
      Shard lost = shards.remove(name);
      if (lost != null) {
        wantedElsewhere.remove(lost);
        List.copyOf(lost.members).forEach(this::unload);
      }
      Layout.Tenure tenure = links.layout().shards().get(name);
      if (tenure != null && tenure.node() == links.self) {
        shards.put(name, new Shard(name, tenure.since()));
        Objects.requireNonNullElse(homeless.remove(name), Set.<String>of()).forEach(this::arrived);
      }
    }
    members.forgetEvicted();
    homeless.keySet().stream()
        .filter(it -> newCoordinator || changed.contains(it))
        .forEach(this::acquire);
    if (newCoordinator) {
      tellReleased(shards.values().stream().filter(shard -> shard.released).toList());
    }
  }

  private void unload(Resident resident) {
    byId.remove(resident.id);
    resident.shard.members.remove(resident);
    withoutActor.remove(resident);
    alarms.cancel(resident.id);
    backoff.forget(resident.id);
    resident.forgetUnplaced();
    if (resident.record != null) {
      members.evict(resident.record);
      loader.unload(resident.id);
    }
  }

  /** Another node has an actor in this shard, so it goes as soon as none runs here. */
  void vacate(String name) {
    Shard shard = shards.get(name);
    if (shard != null && !shard.released) {
      wantedElsewhere.add(shard);
      reviewSoon();
    }
  }

  void leave() {
    leaving = true;
  }

  /** Makes mail of all input that waits, so that it is stored. Members must be at rest for good. */
  void saveAllInput() {
    shards.values().forEach(this::saveInput);
  }

  private void saveInput(Shard shard) {
    for (Resident resident : shard.members) {
      if (resident.record != null) {
        members.saveInput(resident.record);
      }
    }
  }

  void reviewSoon() {
    nextReview = 0;
  }

  boolean isIdle() {
    return withoutActor.isEmpty() && wantedElsewhere.isEmpty();
  }

  /**
   * Unloads members and releases shards. No rollback may be under way.
   *
   * @param allStored tells whether the store has every change that no interval stands for
   * @return whether a shard waits for nothing but a commit
   */
  boolean proceed(long now, BooleanSupplier allStored) {
    alarms.ring(now);
    if (isIdle() || now < nextReview) {
      return false;
    }
    nextReview = now + REVIEW_EVERY;
    for (Resident resident : List.copyOf(withoutActor)) {
      review(resident);
      if (allStored.getAsBoolean() && members.isDormant(Objects.requireNonNull(resident.record))) {
        unload(resident);
      }
    }
    members.forgetEvicted();

    List<Shard> idle = wantedElsewhere.stream().filter(this::hasNoActor).toList();
    idle.stream().filter(Residents::hasNoWork).forEach(this::saveInput);
    List<Shard> stored =
        allStored.getAsBoolean() ? idle.stream().filter(Residents::hasNoWork).toList() : List.of();
    stored.forEach(shard -> shard.released = true);
    stored.forEach(wantedElsewhere::remove);
    tellReleased(stored);
    return stored.size() < idle.size();
  }

  private boolean hasNoActor(Shard shard) {
    return shard.members.stream().noneMatch(resident -> members.hasActor(resident.id));
  }

  private static boolean hasNoWork(Shard shard) {
    return shard.members.stream()
        .allMatch(it -> it.record == null || it.record.lastInterval() == null);
  }

  private void tellReleased(List<Shard> released) {
    if (!released.isEmpty()) {
      links.tell(new Frame.Release(released.stream().map(shard -> shard.name).toList()));
    }
  }
}
