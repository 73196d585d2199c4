package io.pekkocic.internal.keeper;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.ForwardedMail;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.KeeperRequest;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.Timing;
import java.util.List;

/** An actor whose steps the test takes one by one, making the calls that a real one makes. */
final class Puppet extends Endpoint {
  private final KeeperRig rig;
  private MemberRecord self;
  private Position position;
  private Checkpoint last;
  private Checkpoint restoring;
  private IntervalWork work;
  private boolean running;
  private long newestSender;

  /** Runs in the middle of joining, as soon as others can see that it is a member. */
  Runnable onBecomingMember = () -> {};

  /** How often it has been scheduled. */
  int wakes;

  Puppet(KeeperRig rig) {
    this(rig, Letter.marker());
  }

  Puppet(KeeperRig rig, Letter first) {
    super(first);
    this.rig = rig;
    position = new Position(first, 0);
  }

  static Puppet router(KeeperRig rig) {
    Puppet router = new Puppet(rig);
    router.becomeRouter(new ForwardedMail());
    router.becomeOutsider();
    return router;
  }

  void join(String id) {
    self = rig.roster.claim(id, this);
    rig.intake().join(self, this, position.last());
  }

  /** Goes where the keeper has sent it, if it has, and starts there if the gate lets it. */
  void obey() {
    if (takeOrder() instanceof KeeperRequest.Restore order) {
      running = false;
      restoring = order.checkpoint();
      position = restoring.position();
    }
    if (restoring != null && open(true)) {
      last = restoring;
      restoring = null;
      running = true;
      checkpoint();
    }
  }

  /** Begins an interval unless it has one. Returns false if it may not. */
  boolean open() {
    return work != null || (running && open(false));
  }

  private boolean open(boolean starting) {
    work = rig.intake().open(self, this, starting, new Timing(rig.now(), Long.MAX_VALUE, true, 0));
    return work != null;
  }

  /** Returns the content of the next letter, or null if there is none or it must wait. */
  Object receive() {
    for (Letter letter = after(position.last()); letter != null; letter = after(letter)) {
      if (!running || (!letter.isVoidIn(rig) && !open())) {
        return null;
      }
      position = new Position(letter, position.index() + 1);
      if (!letter.isVoidIn(rig)) {
        if (letter.origin() != null) {
          newestSender = Math.max(newestSender, letter.origin().order());
        }
        return letter.content();
      }
    }
    return null;
  }

  /** Sends from its open interval. */
  Letter send(Endpoint to, Object content) {
    Letter letter = new Letter(content, work, null);
    if (to.ledger() == null) {
      work.toldUndecided(to, content, letter);
    }
    to.deliver(letter);
    return letter;
  }

  void checkpoint() {
    Position from = last.position();
    SavedState saved = new SavedState(SavedState.Life.RUNNING, null, List.of(), List.of(), null);
    last = new Checkpoint(saved, position, last.protocol());
    work.close(from, newestSender, 0, last, IntervalWork.Ending.BASIC);
    work = null;
    newestSender = 0;
  }

  void fail() {
    Exception cause = new IllegalStateException("on purpose");
    rig.intake().failed(new Failure(self, this, work, null, Culprit.LETTER, cause, false));
    work = null;
    newestSender = 0;
    running = false;
  }

  void leave() {
    if (work != null) {
      checkpoint();
    }
    rig.intake().leave(self, this, false);
  }

  IntervalWork work() {
    return work;
  }

  Position position() {
    return position;
  }

  @Override
  public String address() {
    return "puppet";
  }

  @Override
  public void wake() {
    wakes++;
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
  protected void roleChanged(boolean wasOutsider) {
    onBecomingMember.run();
  }

  @Override
  protected void retire(MemberRecord member) {}

  @Override
  public void unregister() {}
}
