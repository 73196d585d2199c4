package io.pekkocic.internal.cluster;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.WireException;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStores;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Address;
import org.apache.pekko.actor.NoSerializationVerificationNeeded;
import org.apache.pekko.actor.Terminated;
import org.apache.pekko.actor.typed.ActorRefResolver;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.cluster.Cluster;
import org.apache.pekko.cluster.Member;
import org.apache.pekko.cluster.MemberStatus;
import org.jspecify.annotations.Nullable;

/** The group's cluster singleton. It admits nodes, and begins a new epoch when one is lost. */
final class Coordinator extends AbstractActorWithTimers implements Archive.Listener {
  // An epoch's number is the store's run number and then a count, so later ones are always higher.
  private static final int EPOCH_COUNT_BITS = 32;
  private static final Duration TICK = Duration.ofMillis(10);
  private static final Duration HAND_OVER_PATIENCE = Duration.ofSeconds(8);
  // A greeting from the address of an exiting or downed member may be its successor's.
  private static final Set<MemberStatus> COMING_OR_GONE =
      Set.of(MemberStatus.joining(), MemberStatus.exiting(), MemberStatus.down());

  enum Signal implements NoSerializationVerificationNeeded {
    HAND_OVER,
    TICK,
    REOPEN,
    GIVE_UP
  }

  private record Task(Runnable task) implements NoSerializationVerificationNeeded {}

  private record Term(Links links, Placement placement, Rounds rounds, Alarms alarms) {}

  private final ActorSystem<?> system;
  private final Group group;
  private final Entities entities;
  private final ActorRefResolver resolver;
  private final Set<ActorRef> known = new HashSet<>();
  private final Set<ActorRef> joining = new LinkedHashSet<>();
  private final Set<ActorRef> leaving = new HashSet<>();
  private Archive archive;
  private StoreHealth health = StoreHealth.WELL;
  private Frame.@Nullable Recovered recovered;
  private @Nullable Term term;
  private boolean handingOver;

  Coordinator(ActorSystem<?> system, Group group, Entities entities) {
    this.system = system;
    this.group = group;
    this.entities = entities;
    resolver = ActorRefResolver.get(system);
    archive = newArchive();
  }

  private Archive newArchive() {
    ActorRef self = getSelf();
    return new Archive(
        LineStores.openShared(system, group.settings().name(), group.settings().store()),
        task -> self.tell(new Task(task), self),
        this);
  }

  private void openArchive() {
    archive.open(group.status().storedLine().orElse(0));
  }

  @Override
  public void preStart() {
    openArchive();
  }

  @Override
  public void postStop() {
    archive.close();
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(byte[].class, packet -> thenProceed(() -> read(getSender(), packet)))
        .match(Task.class, task -> thenProceed(task.task()))
        .match(Terminated.class, terminated -> thenProceed(() -> lost(terminated.actor())))
        .matchEquals(Signal.HAND_OVER, signal -> thenProceed(this::handOver))
        .matchEquals(Signal.TICK, signal -> proceed())
        .matchEquals(Signal.REOPEN, signal -> thenProceed(this::reopen))
        .matchEquals(Signal.GIVE_UP, signal -> getContext().stop(getSelf()))
        .build();
  }

  private void thenProceed(Runnable step) {
    step.run();
    proceed();
  }

  private void read(ActorRef node, byte[] packet) {
    if (Links.isOfKind(packet, Links.HELLO)) {
      if (!known.contains(node) && isWatchable(node.path().address())) {
        known.add(node);
        joining.add(getContext().watch(node));
      }
      boolean hangs = health.equals(StoreHealth.WELL) && archive.hangs(Clock.now());
      node.tell((hangs ? StoreHealth.HANGING : health).toPacket(), getSelf());
    } else if (term != null
        && Links.isOfKind(packet, Links.WITH_COORDINATOR)
        && known.contains(node)) {
      Term present = term;
      try {
        present.links().receive(node, packet).forEach(frame -> heard(present, node, frame));
      } catch (WireException e) {
        group.report().storeFailed("a packet from " + node.path().address() + " is unreadable", e);
      }
    }
  }

  /**
   * Tells whether a watch would report this node's end and no other's. Until a node is up, Pekko
   * takes it for any removed member that had its address, and reports it dead at once.
   */
  private boolean isWatchable(Address address) {
    if (address.hasLocalScope()) {
      return true;
    }
    for (Member member : Cluster.get(getContext().getSystem()).state().getMembers()) {
      if (member.address().equals(address)) {
        return !COMING_OR_GONE.contains(member.status());
      }
    }
    return false;
  }

  private void heard(Term present, ActorRef node, Frame frame) {
    Placement placement = present.placement();
    if (!present.rounds().nodes().contains(node)) {
      return;
    }
    if (frame instanceof Frame.Acquire acquire) {
      placement.acquire(node, acquire.id());
    } else if (frame instanceof Frame.Installed installed) {
      placement.installed(installed.id());
    } else if (frame instanceof Frame.Locate locate) {
      placement.locate(node, locate.id(), Clock.now());
    } else if (frame instanceof Frame.Vacated vacated) {
      placement.vacated(vacated.id(), Clock.now() + Clock.nanos(group.settings().commitInterval()));
    } else if (frame instanceof Frame.Leave) {
      leaving.add(node);
    } else {
      present.rounds().heard(node, frame);
    }
  }

  private void lost(ActorRef node) {
    known.remove(node);
    leaving.remove(node);
    // A node that was never welcomed has no link to end, and may greet again.
    if (joining.remove(node) || term == null) {
      return;
    }
    Term ended = term;
    ended.links().remove(node);
    if (ended.rounds().nodes().remove(node)) {
      group
          .report()
          .delayed(
              "the node at "
                  + node.path().address()
                  + " is lost, and the group returns to its line");
      joining.addAll(ended.rounds().nodes());
      leaving.clear();
      Term next = begin(ended.links().epoch() + 1, ended.rounds().round());
      ended.placement().running().forEach(id -> next.alarms().set(id, Clock.now()));
    }
  }

  private Term begin(long epoch, long round) {
    Links links = new Links(getSelf(), Links.WITH_COORDINATOR, epoch);
    Alarms alarms = new Alarms(group, entities);
    Rounds.Addresses addresses = node -> resolver.toSerializationFormat(Adapter.toTyped(node));
    Placement placement = new Placement(links, archive, alarms, addresses);
    term =
        new Term(links, placement, new Rounds(links, archive, placement, addresses, round), alarms);
    archive.withMail().forEach(id -> alarms.set(id, Clock.now()));
    return term;
  }

  /**
   * Takes the store back from a stray writer, such as a node that was being downed or was set up
   * wrongly. While any node is unreachable, this coordinator may be the stray one itself.
   */
  private void reopen() {
    Cluster cluster = Cluster.get(getContext().getSystem());
    if (handingOver || !cluster.state().getUnreachable().isEmpty()) {
      reopenLater();
      return;
    }
    if (term != null) {
      joining.addAll(term.rounds().nodes());
    }
    leaving.clear();
    term = null;
    archive.close();
    archive = newArchive();
    openArchive();
  }

  private void reopenLater() {
    if (!getTimers().isTimerActive(Signal.REOPEN)) {
      getTimers().startSingleTimer(Signal.REOPEN, Signal.REOPEN, group.settings().claimTimeout());
    }
  }

  /** Stores one last line with every member paused, so that the next coordinator undoes nothing. */
  private void handOver() {
    handingOver = true;
    MemberStatus status = Cluster.get(getContext().getSystem()).selfMember().status();
    if (term == null || isRefused() || status.equals(MemberStatus.down())) {
      getContext().stop(getSelf());
    }
    getTimers().startSingleTimer(Signal.GIVE_UP, Signal.GIVE_UP, HAND_OVER_PATIENCE);
  }

  private void proceed() {
    long now = Clock.now();
    boolean idle = true;
    if (term != null) {
      Rounds rounds = term.rounds();
      if (handingOver) {
        rounds.handOver();
      }
      rounds.proceed(now);
      if (rounds.isIdle()) {
        // Under steady load, this is the only moment between two rounds.
        changeNodes(term);
        rounds.beginIfDue(now);
      }
      term.alarms().ring(now);
      idle = !rounds.isWaiting() && term.alarms().isEmpty();
    }
    idle &= archive.proceed(now);
    if (term != null) {
      boolean delivered = term.links().flush(now);
      idle &= delivered;
      if (delivered && term.rounds().isHandedOver() && archive.isAllStored()) {
        getContext().stop(getSelf());
      }
    }
    if (!idle && !getTimers().isTimerActive(Signal.TICK)) {
      getTimers().startSingleTimer(Signal.TICK, Signal.TICK, TICK);
    }
  }

  private void changeNodes(Term present) {
    Set<ActorRef> nodes = present.rounds().nodes();
    if (!present.rounds().isHandedOver()) {
      for (ActorRef node : joining) {
        nodes.add(node);
        present.links().send(node, new Frame.Welcome(present.rounds().round()));
        if (recovered != null) {
          present.links().send(node, recovered);
        }
      }
      joining.clear();
    }
    for (ActorRef node : Set.copyOf(leaving)) {
      if (present.placement().dismiss(node)) {
        leaving.remove(node);
        nodes.remove(node);
        present.links().send(node, new Frame.Goodbye());
      }
    }
  }

  @Override
  public void opened(long run, Frame.Recovered found) {
    health = StoreHealth.WELL;
    recovered = found;
    begin(run << EPOCH_COUNT_BITS, 1);
  }

  @Override
  public void stored(Frame.Stored line) {
    if (term != null) {
      term.rounds().broadcast(line);
    }
  }

  @Override
  public void failed(Exception cause) {
    if (!isRefused()) {
      health = StoreHealth.after(cause);
    }
    // A store that refused to open would do so again, unless a stray writer was the cause.
    if (isRefused() && (term != null || archive.wasSuperseded())) {
      reopenLater();
    }
  }

  @Override
  public void works() {
    if (!isRefused()) {
      health = StoreHealth.WELL;
    }
  }

  private boolean isRefused() {
    return health.state() == StoreHealth.State.REFUSING;
  }
}
