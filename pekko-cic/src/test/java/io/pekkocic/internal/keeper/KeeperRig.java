package io.pekkocic.internal.keeper;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.LineSink;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.settings.GroupSettings;
import io.pekkocic.internal.store.LineStore;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A keeper that moves only when the test says so, with a store that succeeds at once. */
final class KeeperRig implements GroupServices, EventQueue {
  private static final GroupSettings SETTINGS =
      GroupSettings.of(ConfigFactory.load(), "rig", KeeperRig.class.getClassLoader());

  final Roster roster = new Roster(this);
  final List<Draft> stored = new ArrayList<>();
  private final Queue<Runnable> events = new ConcurrentLinkedQueue<>();
  private final Reports reports = new Unheard();
  final SoloKeeper keeper =
      new SoloKeeper(
          this,
          roster,
          this,
          (draft, removed, done) -> {
            stored.add(draft);
            done.accept(new LineSink.Outcome(draft, null, Duration.ZERO, null));
          });
  private Runnable afterUrgentPost;
  private long now;

  /** Returns a member whose first checkpoint is in the line, and whose queue nobody watches. */
  Puppet started(String id) {
    Puppet actor = new Puppet(this);
    actor.join(id);
    runEvents();
    actor.obey();
    var unused = commit();
    settle();
    return actor;
  }

  /** Holds up whoever next posts an urgent event, just after that, while {@code meanwhile} runs. */
  void afterNextUrgentPost(Runnable meanwhile) {
    afterUrgentPost = meanwhile;
  }

  CompletableFuture<Void> commit(Endpoint... startingWithMail) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    post(() -> keeper.commit(done, List.of(startingWithMail)));
    return done;
  }

  void runEvents() {
    for (Runnable event = events.poll(); event != null; event = events.poll()) {
      event.run();
    }
  }

  void turn() {
    runEvents();
    now += Clock.MILLISECOND;
    keeper.takeTurn();
  }

  /** Takes enough turns for a round and a write, if no member has to answer. */
  void settle() {
    for (int i = 0; i < 3; i++) {
      turn();
    }
  }

  /** Returns the contents of the letters that these drafts hold in transit. */
  static List<Object> inTransit(List<Draft> drafts) {
    List<Object> contents = new ArrayList<>();
    for (Draft draft : drafts) {
      for (Draft.Mail mail : draft.mail()) {
        for (InTransit.Batch batch : mail.batches()) {
          batch.letters().forEach(letter -> contents.add(letter.content()));
        }
      }
    }
    return contents;
  }

  @Override
  public void post(Runnable event) {
    events.add(event);
  }

  @Override
  public void postUrgent(Runnable event) {
    events.add(event);
    Runnable meanwhile = afterUrgentPost;
    if (meanwhile != null) {
      afterUrgentPost = null;
      meanwhile.run();
    }
  }

  @Override
  public GroupSettings settings() {
    return SETTINGS;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Instant wallTime() {
    return Instant.EPOCH;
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
    return letter.content().getClass().getName();
  }

  @Override
  public long sizeOf(Object retained) {
    return 0;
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

  private static final class Unheard implements Reports {
    @Override
    public void progress(Progress progress) {}

    @Override
    public void loaded(long line, int members, long messages, Duration time) {}

    @Override
    public void writingSince(long start) {}

    @Override
    public void committed(LineStore.Receipt receipt, Duration time) {}

    @Override
    public CheckpointException commitFailed(Exception cause) {
      throw new AssertionError(cause);
    }

    @Override
    public void stalled(boolean now, String why) {}

    @Override
    public void delayed(String what) {}

    @Override
    public void warn(String what) {}

    @Override
    public CheckpointException failed(String what, Throwable cause) {
      throw new AssertionError(what, cause);
    }

    @Override
    public void rolledBack(Failure first, int members) {}

    @Override
    public void rolledBack(String what) {}

    @Override
    public void stopped(MemberRecord member, boolean byRefusal) {}

    @Override
    public void stoppedNoMore(MemberRecord member) {}

    @Override
    public void countSetAside(int messages) {}
  }
}
