package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.keeper.Keeper;
import io.pekkocic.internal.keeper.SoloKeeper;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.format.StoredLine;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One run of the application, from its start to its crash: a real keeper, and its world. */
final class SimProcess implements GroupServices {
  final Journal journal;
  final LineOracle lines;
  final Roster roster = new Roster(this);
  final SoloKeeper keeper;
  final SimKeeperThread thread;

  private final World world;
  private final SimReports reports;
  private final Runnable crash;
  private final List<SimActor> actors = new ArrayList<>();
  private final Map<Life, SimActor> newestActors = new HashMap<>();
  private final Map<Life, Map<Life, SimActor>> references = new HashMap<>();
  private final Map<MemberRecord, Life> lives = new HashMap<>();
  private final Map<Life, MemberRecord> recovered = new HashMap<>();
  private boolean alive = true;
  private boolean preempting;
  private boolean overCount;

  SimProcess(World world, Journal journal, LineOracle lines, SimStore store, Runnable crash) {
    this.world = world;
    this.journal = journal;
    this.lines = lines;
    this.crash = crash;
    reports = new SimReports(world, journal);
    thread = new SimKeeperThread(world, this);
    keeper = new SoloKeeper(this, roster, thread, store.writerOf(this));
    for (Life life : journal.topLevel()) {
      long delay = world.fault(0.2) ? world.below(world.plan.longestStall / 4) : world.delay();
      after(delay, () -> spawnTopLevel(life));
    }
    after(world.delay(), () -> load(store.load()));
  }

  private void load(Optional<StoredLine> line) {
    keeper.loaded(line, world.now());
    for (Life life : lines.living()) {
      MemberRecord member = roster.find(life.id);
      if (member != null) {
        lives.put(member, life);
        recovered.put(life, member);
        member
            .inbox()
            .forEachAfter(member.inLine().position(), (letter, index) -> countRecovery(letter));
      }
    }
    thread.start(this::takeTurn);
  }

  private void countRecovery(Letter letter) {
    journal.messageIn(letter.content()).attempts++;
  }

  private Keeper.Rest takeTurn() {
    overCount = false;
    Keeper.Rest rest = keeper.takeTurn();
    overCount = reports.progress().retainedMessages() >= settings().maxRetainedMessages();
    return rest;
  }

  /** Tells whether the keeper knows that members have to pause. */
  boolean retainsTooMany() {
    return overCount;
  }

  /** Schedules a step that a crash cancels. */
  void after(long delay, Runnable step) {
    world.after(
        delay,
        () -> {
          if (alive) {
            step.run();
          }
        });
  }

  void crashSoon() {
    after(world.delay(), crash);
  }

  void kill() {
    alive = false;
  }

  void spawnTopLevel(Life life) {
    spawn(life, null);
  }

  SimActor spawn(Life life, @Nullable SimActor parent) {
    SimActor actor = new SimActor(world, this, life, parent);
    actors.add(actor);
    newestActors.put(life, actor);
    actor.schedule();
    return actor;
  }

  void terminated(SimActor actor) {
    actors.remove(actor);
  }

  List<SimActor> actors() {
    return actors;
  }

  @Nullable SimActor actorOf(Life life) {
    return newestActors.get(life);
  }

  /** Returns the actor that one member knows another by. It may be long dead. */
  @Nullable SimActor reference(Life holder, Life target) {
    return references
        .computeIfAbsent(holder, first -> new HashMap<>())
        .compute(target, (same, old) -> old == null || world.chance(0.3) ? actorOf(target) : old);
  }

  @Nullable MemberRecord recovered(Life life) {
    return recovered.get(life);
  }

  MemberRecord claim(Life life, SimActor actor) {
    MemberRecord before = roster.find(life.id);
    MemberRecord member = roster.claim(life.id, actor);
    Life holder = lives.computeIfAbsent(member, first -> life);
    world.check(holder == life, "%s gets the state of %s", life, holder);
    world.markIf(
        before != null && before != member && !before.isDropped(),
        Mark.ID_REUSED_BEFORE_DISMISSAL_WAS_FINAL);
    return member;
  }

  Life lifeOf(MemberRecord member) {
    return Objects.requireNonNull(lives.get(member));
  }

  /** Lets a member run for a few steps, as it could on another thread while the keeper runs. */
  void mayPreemptKeeper(@Nullable SimEndpoint woken) {
    if (thread.isRunning()
        && !preempting
        && !actors.isEmpty()
        && world.chance(world.plan.preemption)) {
      preempting = true;
      SimEndpoint actor = woken != null ? woken : world.oneOf(actors);
      for (long steps = 1 + world.below(6); steps > 0 && actor.step(); steps--) {
        world.mark(Mark.MEMBER_RAN_WITHIN_KEEPERS_STEP);
      }
      preempting = false;
    }
  }

  /** Nothing is scheduled any more. */
  void checkAtRest() {
    Reports.Progress progress = reports.progress();
    long bytes = intake().retention().bytes();
    world.check(progress.oldestAtRisk() == NEVER, "the keeper sleeps with work at risk");
    world.check(
        progress.retainedMessages() == 0 && bytes == 0,
        "%d messages and %d bytes are still retained",
        progress.retainedMessages(),
        bytes);
    List<Life> running = actors.stream().filter(SimActor::isRunning).map(it -> it.life).toList();
    world.check(
        running.size() == actors.size()
            && running.size() == lines.living().size()
            && running.containsAll(lines.living()),
        "the line has %s, but the actors are %s",
        lines.living(),
        actors);
    world.check(roster.withoutActor().isEmpty(), "%s are left over", roster.withoutActor());
  }

  @Override
  public GroupSettings settings() {
    return world.plan.settings;
  }

  @Override
  public long now() {
    mayPreemptKeeper(null);
    return world.now();
  }

  @Override
  public Instant wallTime() {
    return Instant.EPOCH.plusNanos(world.now());
  }

  @Override
  public Reports report() {
    return reports;
  }

  @Override
  public Intake intake() {
    return keeper.intake();
  }

  @Override
  public boolean spansCluster() {
    return false;
  }

  @Override
  public void verify(Object message, boolean strict) {}

  @Override
  public String typeOf(Letter letter) {
    return "Message";
  }

  @Override
  public long sizeOf(Object retained) {
    return retained instanceof Handler.Reply reply
        ? reply.bytes()
        : journal.messageIn(retained).bytes;
  }

  @Override
  public void giveUp(Letter letter, MemberRecord receiver) {
    letter.spend();
  }

  @Override
  public void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    held.forEach(Runnable::run);
    commits.forEach(commit -> commit.complete(null));
  }

  @Override
  public String toString() {
    return "actors %s, line waiting for %s".formatted(actors, reports.progress().waitingFor());
  }
}
