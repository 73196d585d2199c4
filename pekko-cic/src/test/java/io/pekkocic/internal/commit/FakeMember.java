package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SpawnRecord;
import io.pekkocic.internal.roster.Timing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An actor that does what a test tells it, and counts how often it is woken. */
public final class FakeMember extends Endpoint {
  private final FakeGroup group;
  private final Letter first;
  private Position from;
  private Position position;
  private long newestSender;
  private IntervalWork work;
  private boolean started;
  private int wakes;

  /** Creates an actor that has yet to join. */
  public FakeMember(FakeGroup group, @Nullable SpawnRecord birth) {
    this(group, Letter.marker());
    if (birth != null) {
      setBirth(birth);
    }
  }

  private FakeMember(FakeGroup group, Letter first) {
    super(first);
    this.group = group;
    this.first = first;
  }

  /** Joins, and takes the keeper's first order if that is to start. */
  public FakeMember join(String id) {
    group.join(group.roster.claim(id, this), this, first);
    KeeperRequest order = takeOrder();
    if (order instanceof KeeperRequest.Restore restore) {
      position = restore.checkpoint().position();
    } else {
      leaveOrder(order);
    }
    group.wakeAll();
    wakes = 0;
    return this;
  }

  /** Begins an interval whose timer never ends. Returns null if the gate is closed. */
  public IntervalWork begin() {
    return begin(new Timing(group.now(), NEVER, true, 0));
  }

  public IntervalWork begin(Timing timing) {
    work = group.open(ledger(), this, !started, timing);
    started = true;
    from = position;
    newestSender = 0;
    return work;
  }

  public Letter send(FakeMember to) {
    Letter letter = new Letter("message", work, null);
    to.deliver(letter);
    return letter;
  }

  /** Handles the next letter that a member has sent. */
  public Letter receive() {
    Letter letter = ledger().inbox().after(position.last());
    position = new Position(letter, position.index() + 1);
    if (letter.isVoidIn(group)) {
      return receive();
    }
    newestSender = Math.max(newestSender, letter.origin().order());
    return letter;
  }

  public FakeMember spawn() {
    FakeMember child =
        new FakeMember(group, new SpawnRecord(ledger(), true, new Letter("birth", work, null)));
    work.spawned(child);
    return child;
  }

  public Checkpoint checkpoint() {
    SavedState saved = new SavedState(SavedState.Life.RUNNING, null, List.of(), List.of(), null);
    Checkpoint checkpoint = new Checkpoint(saved, position, ledger().latest().protocol());
    work.close(from, newestSender, 0, checkpoint, IntervalWork.Ending.BASIC);
    return checkpoint;
  }

  /** Does a whole interval's work, which depends on nobody. */
  public Checkpoint workAlone() {
    begin();
    return checkpoint();
  }

  public Failure failure(@Nullable Letter handling) {
    return new Failure(
        ledger(), this, work, handling, Culprit.LETTER, new IllegalStateException(), false);
  }

  public void leave() {
    group.leave(ledger(), this, false);
  }

  public int wakes() {
    return wakes;
  }

  @Override
  public void wake() {
    wakes++;
  }

  @Override
  public String address() {
    return "fake";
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
