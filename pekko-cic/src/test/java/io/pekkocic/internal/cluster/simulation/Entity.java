package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.roster.Timing;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.protocol.Stamp;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A member's actor. It follows the keeper's orders and rounds as the real mailbox does. */
final class Entity extends Endpoint {
  /** Sharding's order to stop. It is never handled twice. */
  private static final Object STOP = new Object();

  private static final Stamp STAMP = Stamp.of(1);

  private final World world;
  private final Timeline time;
  private final Machine node;
  private final MemberRecord self;
  private final Intake intake;

  private Account account = new Account();
  private Position position;
  private @Nullable Checkpoint last;
  private @Nullable Checkpoint restoring;
  private @Nullable IntervalWork work;
  private boolean running;
  private boolean eventful;
  private boolean scheduled;
  private long nextHandlerTakes;
  private long busyUntil;

  private Entity(World world, Machine node, String id, Letter first) {
    super(first);
    this.world = world;
    this.time = world.time;
    this.node = node;
    position = new Position(first, 0);
    intake = node.keeper.intake();
    self = node.roster.claim(id, this);
    intake.join(self, this, first);
  }

  static Entity start(World world, Machine node, String id) {
    return new Entity(world, node, id, Letter.marker());
  }

  void tell(Object input) {
    deliver(new Letter(input, null, null));
    wake();
  }

  void tellToStop() {
    tell(STOP);
  }

  /** Has it stay in the handler of its next message for so long. */
  void block(long nanos) {
    nextHandlerTakes = nanos;
  }

  @Override
  public void wake() {
    if (!scheduled) {
      scheduled = true;
      node.after(Math.max(time.upTo(2), busyUntil - time.now()), this::step);
    }
  }

  private void step() {
    scheduled = false;
    if (isStopped()) {
      return;
    }
    if (time.now() < busyUntil) {
      wake();
      return;
    }
    clearNudge();
    intake.relayNudges();
    obey(takeOrder());
    if (restoring != null && open(true)) {
      restore(restoring);
    }
    if (work != null && (work.isDue() || work.round() != intake.round())) {
      checkpoint(SavedState.Life.RUNNING);
    }
    Letter letter = running ? after(position.last()) : null;
    if (letter != null && (letter.isVoidIn(node) || work != null || open(false))) {
      position = new Position(letter, position.index() + 1);
      if (!letter.isVoidIn(node)) {
        handle(letter, Objects.requireNonNull(work));
      }
      wake();
    }
  }

  private void obey(@Nullable KeeperRequest order) {
    if (order instanceof KeeperRequest.Finish) {
      stop();
    } else if (order instanceof KeeperRequest.Refuse refuse) {
      throw refuse.cause();
    } else if (order != null) {
      running = false;
      restoring = null;
      if (order instanceof KeeperRequest.Restore restore) {
        restoring = restore.checkpoint();
        if (restore.afterFailure()) {
          world.rolledBack(self.id());
        }
      }
    }
  }

  private boolean open(boolean starting) {
    long now = time.now();
    work = intake.open(self, this, starting, new Timing(now, now + time.upTo(300), true, 0));
    return work != null;
  }

  private void restore(Checkpoint checkpoint) {
    SavedValue state = checkpoint.saved().state();
    account = Account.of(state == null ? null : ((SavedValue.Loaded) state).value());
    position = checkpoint.position();
    last = checkpoint;
    restoring = null;
    running = true;
    eventful = false;
    world.starts.merge(self.id(), 1, Integer::sum);
    checkpoint(SavedState.Life.RUNNING);
  }

  private void handle(Letter letter, IntervalWork in) {
    if (letter.content() == STOP) {
      letter.spend();
      checkpoint(SavedState.Life.RUNNING);
      stop();
    } else {
      handle(letter, (StoredMessage) letter.content(), in);
    }
  }

  private void handle(Letter letter, StoredMessage message, IntervalWork in) {
    Account.Token token = Account.Token.of(message);
    boolean input = message.sender().isEmpty();
    boolean alone = World.isLoner(self.id());
    eventful = true;
    account.version = world.checker.versionAfter(account.version);
    if (input) {
      account.inputs++;
    } else {
      account.receive(message.sender(), token);
    }
    for (int copies = token.hops() == 0 ? 0 : time.oneIn(10) ? 2 : 1; copies > 0; copies--) {
      send(token.hops() / copies - 1, in);
    }
    if (input || time.oneIn(12)) {
      long version = account.version;
      long asked = time.now();
      in.hold(() -> world.replied(self.id(), version, asked));
    }
    if (nextHandlerTakes > 0 && !token.poison()) {
      busyUntil = time.now() + nextHandlerTakes;
      nextHandlerTakes = 0;
    } else if (!alone && (token.poison() || time.oneIn(world.faults.handler()))) {
      fail(letter, in);
    } else if (!alone && time.oneIn(40)) {
      running = false;
      checkpoint(SavedState.Life.STOPPED);
    } else if (time.oneIn(4)) {
      checkpoint(SavedState.Life.RUNNING);
    }
  }

  private void send(int hops, IntervalWork in) {
    String to = world.receiverFor(self.id());
    boolean poison = world.faults.handler() > 0 && time.oneIn(150);
    Account.Token token = account.send(to, time.random.nextInt(1 << 28), Math.max(0, hops), poison);
    Letter letter = new Letter(token.from(self.id()), in, STAMP);
    node.post(() -> node.keeper.post(to, letter));
  }

  private void fail(Letter letter, IntervalWork in) {
    running = false;
    work = null;
    intake.failed(new Failure(self, this, in, letter, Culprit.LETTER, world.anyFailure, false));
    if (time.oneIn(3)) {
      stop(); // It had no supervisor.
    }
  }

  private void checkpoint(SavedState.Life life) {
    Checkpoint before = Objects.requireNonNull(last);
    SavedState saved = before.saved();
    if (eventful || saved.life() != life) {
      saved =
          new SavedState(
              life, new SavedValue.Loaded(account.toValue()), List.of(), List.of(), null);
    }
    last = new Checkpoint(saved, position, before.protocol());
    Objects.requireNonNull(work).close(before.position(), 0, 0, last, IntervalWork.Ending.BASIC);
    work = null;
    eventful = false;
  }

  private void stop() {
    running = false;
    restoring = null;
    forEachAfter(
        position,
        (letter, index) -> {
          if (!(letter.content() instanceof StoredMessage)) {
            letter.spend();
          }
        });
    intake.leave(self, this, false);
    world.sharding.stopped(node, self.id());
  }

  @Override
  public String address() {
    return node.name() + "/" + self.id();
  }

  @Override
  protected boolean isTerminated() {
    return isStopped();
  }

  @Override
  protected void awaitLeaving() {}

  @Override
  protected void mailCameWhileStarting() {}

  @Override
  protected void roleChanged(boolean wasOutsider) {}

  @Override
  protected void retire(MemberRecord member) {}

  @Override
  public void unregister() {}
}
