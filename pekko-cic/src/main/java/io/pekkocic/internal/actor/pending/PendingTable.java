package io.pekkocic.internal.actor.pending;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.SavedContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * All that one actor has under way.
 *
 * <p>A restored actor runs its setup again, and what that sets up has been set up before. So the
 * calls of such a start go to a scratch table, of which only what is new takes effect.
 */
public final class PendingTable {
  private static final String ENDED = "ended";

  /** What a start means for the things that it sets up. */
  public enum Start {
    /** They take effect. */
    FIRST,
    /** The checkpoint does not say what became of them: timers and the like start if missing. */
    RESUMED,
    /** The checkpoint says what is under way. */
    RECOVERED
  }

  private final Owner owner;
  private Map<Object, Pending> active = Map.of();
  private @Nullable Map<Object, Pending> scratch;
  private @Nullable Start start;
  private List<Pending> restored = List.of();
  private List<Pending> givenUp = List.of();
  private @Nullable Map<Class<?>, Integer> ordinals;

  private Set<String> startsAdapters = Set.of();
  // The standing things that the last start set up, and the names of those that had ended by then.
  private List<Pending> standing = List.of();
  private Set<String> ended = Set.of();

  private @Nullable List<SavedContext.Item> saved;
  private @Nullable Pending handling;

  public PendingTable(Owner owner) {
    this.owner = owner;
  }

  Owner owner() {
    return owner;
  }

  /** Tells whether a new table would do as well. */
  public boolean isBlank() {
    return active.isEmpty()
        && start == null
        && restored.isEmpty()
        && givenUp.isEmpty()
        && standing.isEmpty()
        && ended.isEmpty()
        && handling == null;
  }

  boolean isStarting() {
    return start != null;
  }

  /** Tells whether the actor is running its setup again. */
  boolean isRepeatingStart() {
    return scratch != null;
  }

  @Nullable Pending get(Object key) {
    return (scratch != null ? scratch : active).get(key);
  }

  boolean has(Object key) {
    return get(key) != null
        || (scratch != null && restored.stream().anyMatch(it -> it.key().equals(key)));
  }

  Collection<Pending> all() {
    return (scratch != null ? scratch : active).values();
  }

  void add(Pending pending) {
    if (put(pending)) {
      pending.arm(owner);
    }
  }

  /** Enters it without arming it, and returns true if it takes effect now. */
  boolean put(Pending pending) {
    if (start != null && pending.ordinal == Pending.NOT_FROM_START) {
      pending.ordinal = nextOrdinal(pending.getClass());
    }
    if (scratch != null) {
      scratch.put(pending.key(), pending);
      return false;
    }
    if (active.isEmpty()) {
      active = new LinkedHashMap<>(4);
    }
    Pending replaced = active.put(pending.key(), pending);
    if (replaced != null) {
      replaced.release();
    }
    saved = null;
    return true;
  }

  @Nullable Pending remove(Object key) {
    if (scratch != null) {
      return scratch.remove(key);
    }
    Pending removed = active.isEmpty() ? null : active.remove(key);
    if (removed != null) {
      removed.disarm(owner);
      saved = null;
    }
    return removed;
  }

  /** In a repeated start, counts a call, and returns what the same call of the first has left. */
  <P extends Pending> @Nullable P leftBySameCall(Class<P> type) {
    int ordinal = nextOrdinal(type);
    return restored.stream()
        .filter(pending -> type.isInstance(pending) && pending.ordinal == ordinal)
        .map(type::cast)
        .findFirst()
        .orElse(null);
  }

  void forgetEndOf(String name) {
    if (ended.contains(name)) {
      ended = new HashSet<>(ended);
      ended.remove(name);
    }
  }

  boolean isResuming() {
    return start == Start.RESUMED;
  }

  private int nextOrdinal(Class<?> type) {
    if (ordinals == null) {
      ordinals = new HashMap<>();
    }
    return ordinals.merge(type, 1, Integer::sum) - 1;
  }

  /** Returns what the behavior should get for an event, or null. Call it as the member. */
  @Nullable Object fire(Pending pending, @Nullable Object payload) {
    Pending.Outcome outcome = pending.fire(owner, payload);
    saved = null;
    if (outcome.ends()) {
      remove(pending.key());
      if (outcome.event() != null) {
        handling = pending;
        pending.lastEvent = outcome.event();
        pending.failures = pending.attempts() + 1;
      }
    }
    return outcome.event();
  }

  /** Notes that the behavior has dealt with the last event without failing. */
  public void handled() {
    if (handling != null) {
      handling.failures = 0;
      handling = null;
    }
  }

  /** Reads what a checkpoint has under way, for the next start. */
  public void load(List<SavedContext.Item> items, Relinker relinker) throws NotStartedException {
    List<Pending> loaded = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (SavedContext.Item item : items) {
      Pending pending = PendingItems.restore(item, owner, relinker);
      if (pending != null) {
        loaded.add(pending);
      } else if (item.kind().equals(ENDED)) {
        names.add(item.name());
      }
    }
    int most = owner.group().settings().maxAttempts();
    givenUp = loaded.stream().filter(pending -> pending.failures >= most).toList();
    loaded.removeAll(givenUp);
    restored = loaded.isEmpty() ? List.of() : loaded;
    ended = names.isEmpty() ? Set.of() : names;
  }

  /** Returns which attempt the behavior is making at an event, or 0 if it is handling none. */
  public int attemptsAtEvent() {
    return handling == null ? 0 : handling.failures;
  }

  /** Notes why the behavior has failed, in case it was on an event. */
  public void failed(Throwable cause) {
    if (handling != null) {
      handling.lastFailure = LogText.explain(cause);
      handling = null;
    }
  }

  /** Sets aside the events that kept failing, as part of the start that goes on without them. */
  private void setAsideGivenUp() {
    IntervalWork work = Objects.requireNonNull(owner.tracker().work());
    for (Pending pending : givenUp) {
      Object event = pending.lastEvent != null ? pending.lastEvent : pending.message();

      owner
          .group()
          .setAside(work, event != null ? event : new Due(pending), null, pending.lastFailure);
    }
    givenUp = List.of();
  }

  /** Drops what the checkpoint does not have, before the behavior starts. */
  public void beginStart(Start kind) {
    Set<Pending> kept = new HashSet<>(restored);
    active.values().stream().filter(it -> !kept.contains(it)).forEach(it -> it.disarm(owner));
    // Those that stay are not disarmed, so a registration, say, does not lapse meanwhile.
    active = restored.isEmpty() ? Map.of() : byKey(restored);
    scratch = kind == Start.FIRST ? null : new LinkedHashMap<>(4);
    start = kind;
    ordinals = null;
    handling = null;
    saved = null;
  }

  private static Map<Object, Pending> byKey(List<Pending> all) {
    Map<Object, Pending> map = new LinkedHashMap<>();
    all.forEach(pending -> map.put(pending.key(), pending));
    return map;
  }

  /** Arms what the checkpoint had, and what the start has added to that. */
  public void endStart() {
    Map<Object, Pending> repeated = scratch;
    Start kind = start;
    abandonStart();
    Collection<Pending> setUp = repeated == null ? active.values() : repeated.values();
    standing =
        setUp.isEmpty()
            ? List.of()
            : setUp.stream().filter(it -> it.standingName(owner) != null).toList();
    Set<String> endedBefore = givenUp.isEmpty() ? ended : new HashSet<>(ended);
    // The start may have set up again a watch that is given up.
    givenUp.stream()
        .map(it -> it.standingName(owner))
        .filter(Objects::nonNull)
        .forEach(endedBefore::add);
    ended = Set.of();
    if (repeated != null && !(repeated.isEmpty() && restored.isEmpty())) {
      restored.forEach(pending -> pending.attach(owner));
      for (Pending again : repeated.values()) {
        if (again instanceof Timer timer) {
          restored.forEach(timer::lendKeyTo);
        }
      }
      active = byKey(restored);
      repeated.values().forEach(again -> merge(again, kind == Start.RESUMED, endedBefore));
      active.values().stream()
          .sorted(Comparator.comparingLong(Pending::dueAt))
          .toList()
          .forEach(pending -> pending.arm(owner));
    }
    restored = List.of();
    if (!givenUp.isEmpty()) {
      setAsideGivenUp();
    }
  }

  /** Leaves the start, after which calls take effect again. */
  public void abandonStart() {
    scratch = null;
    start = null;
    ordinals = null;
    startsAdapters = Set.of();
  }

  private void merge(Pending again, boolean resumed, Set<String> endedBefore) {
    Pending kept = active.get(again.key());
    String name = again.standingName(owner);
    if (again instanceof Watch watch && endedBefore.contains(watch.nameIfMember())) {
      name = watch.nameIfMember();
    }
    if (kept != null) {
      if (kept.ordinal != Pending.NOT_FROM_START && again.supersedes(kept)) {
        kept.release();
        active.put(again.key(), again);
      }
    } else if (name != null && endedBefore.contains(name)) {
      ended = ended.isEmpty() ? new HashSet<>() : ended;
      ended.add(name);
    } else if (resumed || name != null) {
      active.put(again.key(), again);
    }
  }

  void noteStartsAdapter(Class<?> messageClass) {
    startsAdapters = startsAdapters.isEmpty() ? new HashSet<>() : startsAdapters;
    startsAdapters.add(messageClass.getName());
  }

  /** Takes a stored adapter's place, if its code is gone and the start has registered another. */
  public void checkAdapters() {
    if (restored.isEmpty()) {
      return;
    }
    restored.removeIf(
        pending -> {
          if (!(pending instanceof LateAdapter adapter) || adapter.canBeFound(owner)) {
            return false;
          }
          if (!startsAdapters.contains(adapter.messageClass())) {
            throw adapter.notFound();
          }
          return true;
        });
  }

  /** Ends all that cannot outlast an actor that stops itself. Call it as the member. */
  public void finish(boolean comesBack) {
    for (Pending pending : List.copyOf(active.values())) {
      if (!pending.outlast(owner) || !comesBack) {
        remove(pending.key());
      }
    }
    standing = List.of();
    ended = Set.of();
    saved = null;
  }

  /** Tries the functions of new asks and futures on an interruption. False if there were none. */
  public boolean rehearse() {
    boolean any = false;
    for (Pending pending : saved == null ? active.values() : List.<Pending>of()) {
      any |= pending instanceof AwaitedResult result && result.rehearse();
    }
    return any;
  }

  /** Returns the refusal for a function whose rehearsal has changed the actor's state. */
  public static CheckpointException stateChangedInRehearsal() {
    return AwaitedResult.impure("changes the actor's state");
  }

  public List<SavedContext.Item> save() {
    for (Iterator<Pending> all = active.values().iterator(); all.hasNext(); ) {
      Pending pending = all.next();
      if (pending.isWithdrawn(owner)) {
        pending.release();
        all.remove();
        saved = null;
      } else if (pending instanceof Watch watch && watch.learnIncarnation(owner)) {
        saved = null;
      }
    }
    if (saved == null) {
      List<SavedContext.Item> items = new ArrayList<>();
      active.values().forEach(it -> items.add(it.save(owner)));
      Set<String> names = new HashSet<>(ended);
      standing.stream()
          .filter(pending -> !active.containsKey(pending.key()))
          .forEach(pending -> names.add(pending.standingName(owner)));
      names.forEach(name -> items.add(SavedContext.Item.named(ENDED, name)));
      saved = List.copyOf(items);
    }
    return saved;
  }

  /** The actor has stopped. */
  public void release() {
    active.values().forEach(Pending::release);
  }
}
