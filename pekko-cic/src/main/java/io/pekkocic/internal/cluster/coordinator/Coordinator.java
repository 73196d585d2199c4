package io.pekkocic.internal.cluster.coordinator;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.cluster.wire.Link;
import io.pekkocic.internal.cluster.wire.Network;
import io.pekkocic.internal.cluster.wire.PacketKind;
import io.pekkocic.internal.cluster.wire.StoreHealth;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.SharedLineStore;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.layers.KeyRange;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the nodes' summaries into lines, and gives each shard to one node at a time.
 *
 * <p>It tells nobody of a decision before a record holds it, and has stored a record of its own
 * before it welcomes a node. So the next coordinator goes on from the store alone, and any node
 * that is in doubt learns the truth from it.
 */
public final class Coordinator {
  /** Nodes greet five times as often. One that is silent for so long holds up no other. */
  private static final long SILENT_AFTER = 500 * Clock.MILLISECOND;

  private static final long LONGEST_TURN = 200 * Clock.MILLISECOND;

  /** What a coordinator needs of the world around it. */
  public interface Services extends Network {
    /** Tells whether the cluster has a node of this name up. */
    boolean isUp(String name);

    /** Tells whether the cluster has downed or removed it. */
    boolean isGone(String name);

    /** Starts to store a record, and tries until {@link #stored} can be called. */
    void store(SharedLineStore.Line line, List<KeyRange> reserved);

    void lost(String name);
  }

  /** A record on its way to the store, and what nodes are told once it is there. */
  private static final class News {
    final Map<Session, Long> committed = new LinkedHashMap<>();
    final List<Session> released = new ArrayList<>();
    final Map<Integer, String> dismissed = new LinkedHashMap<>();
  }

  private final Services services;
  private final long claim;
  private final long run;
  private final Register register;
  private final Leases leases;
  // By the tag of their packets.
  private final Map<Integer, Session> sessions = new LinkedHashMap<>();
  private final Set<Integer> removed = new HashSet<>();
  private final Set<Integer> dismissed = new HashSet<>();
  private final List<Attempt> attempts = new ArrayList<>();
  private final Map<String, Session> claimants = new LinkedHashMap<>();

  private News next = new News();
  private @Nullable News announced;
  private Register.@Nullable Contents inWrite;
  private Register.@Nullable Contents stored;
  private long line;
  private long lastAttempt;
  private int nextProcess = 1;
  private long lastTurn;
  private boolean mayStart;

  public Coordinator(SharedLineStore.Opened opened, Services services, long now) {
    this.services = services;
    claim = opened.claim();
    run = Keys.run(claim);
    register = new Register(opened.line(), run);
    leases = new Leases(run);
    lastAttempt = Keys.of(run, 0);
    lastTurn = now;
    membersChanged();
  }

  /** Takes a node's greeting, and answers it. */
  public void greeted(Greeting.Hello hello, StoreHealth own, long now) {
    Session node = sessionOf(hello.node());
    Layout.Seat seat = register.seats().get(hello.node());
    String holder = node != null ? node.name : seat != null ? seat.name() : hello.name();
    // Ids are random, so another node may have this one.
    boolean unwelcome = dismissed.contains(hello.node()) || !holder.equals(hello.name());
    boolean admissible = seat != null || services.isUp(hello.name());
    if (node == null && admissible && !unwelcome && !removed.contains(hello.node())) {
      int tag = PacketKind.tag(run, hello.node());
      Link link = services.linkTo(hello.name(), PacketKind.FROM_COORDINATOR, tag);
      sessions.put(tag, new Session(hello.node(), hello.name(), link, now));
    } else if (node != null && !unwelcome) {
      node.heardAt = now;
    }
    answer(hello.node(), hello.name(), admissible || unwelcome ? run : 0, unwelcome, health(own));
  }

  private void answer(int node, String name, long ofRun, boolean unwelcome, StoreHealth health) {
    services.send(
        name, new Greeting.Answer(node, services.name(), ofRun, unwelcome, health).toPacket());
  }

  private StoreHealth health(StoreHealth own) {
    if (own.equals(StoreHealth.WELL)) {
      for (Session node : sessions.values()) {
        if (!node.failure.isEmpty()) {
          return new StoreHealth(StoreHealth.State.FAILING, node.failure);
        }
      }
    }
    return own;
  }

  /**
   * Takes a packet of the kind {@link PacketKind#TO_COORDINATOR}.
   *
   * @throws WireException if it cannot be read
   */
  public void received(byte[] packet, long now) {
    Session node = sessions.get(PacketKind.tagOf(packet));
    if (node != null) {
      node.heardAt = now;
      for (Frame frame : node.link.receive(packet, PacketKind.HEADER_BYTES)) {
        if (!removed.contains(node.id)) {
          heard(node, frame);
        }
      }
    }
  }

  private void heard(Session node, Frame frame) {
    if (frame instanceof Frame.Summary summary) {
      summarized(node, summary);
    } else if (frame instanceof Frame.Prepared prepared) {
      if (prepared.share() != null) {
        node.failure = "";
      }
      if (node.attempt != null) {
        node.attempt.prepared(node, prepared);
      }
    } else if (frame instanceof Frame.Refused refused && node.attempt != null) {
      node.attempt.refused(node, refused);
    } else if (frame instanceof Frame.Join join) {
      join(node, join);
    } else if (frame instanceof Frame.Acquire acquire) {
      acquire(node, acquire);
    } else if (frame instanceof Frame.Release release) {
      node.releases.add(release);
    } else if (frame instanceof Frame.Leave) {
      node.leaves = true;
    } else if (frame instanceof Frame.Merged merged) {
      register.merge(merged);
    } else if (frame instanceof Frame.Ping ping) {
      node.link.send(new Frame.Pong(ping.token()));
    } else if (frame instanceof Frame.WantProcesses wanted) {
      nextProcess = nextProcess > Integer.MAX_VALUE - wanted.count() ? 1 : nextProcess;
      node.link.send(new Frame.Processes(nextProcess, wanted.count()));
      nextProcess += wanted.count();
    }
  }

  private void summarized(Session node, Frame.Summary summary) {
    boolean failed = !summary.failure().isEmpty();
    if (failed && node.attempt != null) {
      abort(node.attempt); // This is all the answer that it gives.
    }
    if (failed) {
      // Another process may have taken the store, which only a record of its own would show.
      register.markChanged();
    }
    if (failed || !summary.hasWork()) {
      node.failure = summary.failure();
    }
    node.summary = summary;
    node.served = false;
    mayStart = true;
  }

  private void join(Session node, Frame.Join join) {
    if (!register.seats().containsKey(node.id)) {
      if (join.seated()) {
        // Lines have gone on without it.
        dismiss(node.id, node.name);
        return;
      }
      register.admit(node.id, node.name);
    }
    node.joined = true;
    node.joinedWith = join.horizon();
    nextProcess = Math.max(nextProcess, join.processes());
  }

  private void acquire(Session node, Frame.Acquire acquire) {
    int owner = register.ownerOf(acquire.shard());
    if (owner == Layout.NOBODY) {
      register.grant(acquire.shard(), node.id);
    } else if (owner != node.id && acquire.forActor()) {
      claimants.put(acquire.shard(), node);
      Session holder = sessionOf(owner);
      if (holder != null && holder.welcomed) {
        holder.link.send(new Frame.Vacate(acquire.shard()));
      }
    }
  }

  /** Notes that the cluster may have downed or removed nodes. */
  public void membersChanged() {
    for (Map.Entry<Integer, Layout.Seat> seat : List.copyOf(register.seats().entrySet())) {
      if (services.isGone(seat.getValue().name())) {
        services.lost(seat.getValue().name());
        remove(seat.getKey(), true);
      }
    }
    sessions.values().removeIf(node -> !node.joined && services.isGone(node.name));
  }

  private void remove(int id, boolean lost) {
    Session node = sessionOf(id);
    if (node != null && node.attempt != null) {
      abort(node.attempt);
    }
    dismiss(id, Objects.requireNonNull(register.seats().get(id)).name());
    register.remove(id, lost);
    claimants.values().removeIf(claimant -> claimant.id == id);
    serveClaimants();
  }

  private void dismiss(int id, String name) {
    sessions.remove(PacketKind.tag(run, id));
    removed.add(id);
    next.dismissed.put(id, name);
    register.markChanged();
  }

  private void serveClaimants() {
    for (String shard : List.copyOf(claimants.keySet())) {
      if (register.ownerOf(shard) == Layout.NOBODY) {
        register.grant(shard, Objects.requireNonNull(claimants.remove(shard)).id);
      }
    }
  }

  /** Does what is due. Returns true if only a packet or the store can change that. */
  public boolean proceed(long now) {
    listen(now);
    List.copyOf(attempts).forEach(this::advance);
    List.copyOf(sessions.values()).forEach(this::attendTo);
    if (mayStart) {
      mayStart = false;
      Circles.waiting(sessions.values()).forEach(this::start);
    }
    if (inWrite == null && register.hasChanged()) {
      write();
    }
    boolean idle = true;
    for (Session node : sessions.values()) {
      node.link.flush(now);
      idle &= node.link.isIdle() || node.silent;
    }
    return idle;
  }

  private void listen(long now) {
    // While this thread was held up, it could hear nobody.
    long deaf = Math.max(0, now - lastTurn - LONGEST_TURN);
    lastTurn = now;
    for (Session node : sessions.values()) {
      node.heardAt = Math.min(now, node.heardAt + deaf);
      boolean silent = now - node.heardAt > SILENT_AFTER;
      if (silent != node.silent) {
        node.silent = silent;
        reconsider();
      }
    }
  }

  /** Something has changed that no summary shows, so a line may now take more. */
  private void reconsider() {
    for (Session node : sessions.values()) {
      node.served = false;
      node.findings = null;
    }
    mayStart = true;
  }

  private void attendTo(Session node) {
    if (node.joined && !node.welcomed) {
      welcome(node);
    }
    if (node.attempt == null && !node.releases.isEmpty()) {
      register.release(
          node.id, node.releases.stream().flatMap(it -> it.shards().stream()).toList());
      node.releases.clear();
      node.awaitedRecords++;
      next.released.add(node);
      serveClaimants();
    }
    if (node.attempt == null && node.leaves) {
      remove(node.id, false);
    }
  }

  private void welcome(Session node) {
    Long attempt = stored == null ? null : stored.attempts().get(node.id);
    if (stored == null || attempt == null) {
      return;
    }
    node.welcomed = true;
    node.link.send(new Frame.Welcome(attempt, line, claim));
    leases.advance(node, node.joinedWith);
    node.link.send(new Frame.View(stored.layout().whole(), stored.base()));
    claimants.keySet().stream()
        .filter(shard -> register.ownerOf(shard) == node.id)
        .forEach(shard -> node.link.send(new Frame.Vacate(shard)));
  }

  /** Starts an attempt once the whole circle has got as far as a node that waits. */
  private void start(List<Session> circle) {
    LongSummaryStatistics wanted =
        circle.stream()
            .filter(Circles::waits)
            .mapToLong(node -> node.summary().round())
            .summaryStatistics();
    long reached = Long.MAX_VALUE;
    for (Session node : circle) {
      reached = Math.min(reached, node.summary().round());
      if (Math.max(node.summary().round(), node.askedForRound) < wanted.getMax()) {
        node.askedForRound = wanted.getMax();
        node.link.send(new Frame.Advance(wanted.getMax()));
      }
    }
    if (reached >= wanted.getMin() && circle.stream().noneMatch(Session::isBusy)) {
      Attempt attempt = new Attempt(circle, reached);
      attempts.add(attempt);
      attempt.propose(++lastAttempt);
    }
  }

  private void advance(Attempt attempt) {
    Optional<Map<Session, Frame.Prepared>> agreed = attempt.agreed();
    if (agreed.isPresent() && !agreed.get().values().stream().allMatch(Frame.Prepared::empty)) {
      agreed.get().forEach((node, prepared) -> commit(node, attempt.id(), prepared.share()));
      attempts.remove(attempt);
      attempt.end();
      mayStart = true;
    } else if (agreed.isPresent() || !attempt.nodes().stream().allMatch(Session::isAvailable)) {
      abort(attempt);
    } else if (attempt.isAnswered()) {
      attempt.propose(++lastAttempt);
    }
  }

  private void commit(Session node, long attempt, Frame.@Nullable Share share) {
    register.commit(node.id, attempt, share == null ? null : share.layers());
    if (share != null) {
      leases.advance(node, share.horizon());
    }
    node.awaitedRecords++;
    next.committed.put(node, attempt);
  }

  private void abort(Attempt attempt) {
    attempts.remove(attempt);
    attempt.abort();
    mayStart = true;
  }

  private void write() {
    register.appointCaretaker(services.name());
    List<KeyRange> reserved = new ArrayList<>(List.of(leases.unleased()));
    for (int id : register.seats().keySet()) {
      Session node = sessionOf(id);
      reserved.add(node == null ? KeyRange.ALL : node.reserved);
    }
    inWrite = register.take();
    announced = next;
    next = new News();
    services.store(register.toLine(), reserved);
  }

  /** Notes that the record is stored, under this number, and tells the nodes. */
  @SuppressWarnings("ReferenceEquality") // What has not changed is the same object.
  public void stored(long number) {
    Register.Contents now = Objects.requireNonNull(inWrite);
    News news = Objects.requireNonNull(announced);
    Register.Contents before = stored;
    stored = now;
    inWrite = null;
    line = number;
    news.committed.forEach((node, attempt) -> node.link.send(new Frame.Committed(attempt, number)));
    Stream.concat(news.committed.keySet().stream(), news.released.stream())
        .forEach(node -> node.awaitedRecords--);
    if (before != null && now.layout() != before.layout()) {
      Frame view =
          new Frame.View(
              now.layout().since(before.layout()), now.base() == before.base() ? null : now.base());
      sessions.values().stream()
          .filter(node -> node.welcomed)
          .forEach(node -> node.link.send(view));
      reconsider();
    }
    dismissed.addAll(news.dismissed.keySet());
    news.dismissed.forEach((id, name) -> answer(id, name, run, true, StoreHealth.WELL));
    mayStart = true;
  }

  private @Nullable Session sessionOf(int id) {
    return sessions.get(PacketKind.tag(run, id));
  }
}
