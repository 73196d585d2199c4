package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static io.pekkocic.internal.settings.Clock.NEVER;

import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.ArrayDeque;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** A member's own code, for one message or for its first start. It acts at random. */
final class Handler {
  private static final int MOST_MESSAGES = 150;

  /** A held reply. */
  record Reply(LineOracle oracle, Work heldIn, int number, long bytes) implements Runnable {
    @Override
    public void run() {
      oracle.released(heldIn, number);
    }
  }

  private final World world;
  private final SimProcess process;
  private final SimActor actor;
  private final Work work;
  private final @Nullable Message message;
  private final Queue<Runnable> effects = new ArrayDeque<>();

  /** Creates the handler of a message, or with null that of a start. */
  Handler(World world, SimProcess process, SimActor actor, Work work, @Nullable Message message) {
    this.world = world;
    this.process = process;
    this.actor = actor;
    this.work = work;
    this.message = message;
  }

  void run() {
    Plan plan = world.plan;
    if (message != null && message.kind == Message.Kind.LETHAL) {
      work.stuckUntil = NEVER;
      actor.continueAfter(1_000 * MILLISECOND, () -> {});
      process.crashSoon();
      return;
    }
    if (message != null || work.state == null) {
      chooseEffects(plan);
    }
    long time = message == null ? 0 : world.below(plan.longestHandler);
    if (message != null && world.fault(plan.stall)) {
      time += world.below(plan.longestStall);
      work.stuckUntil = world.now() + time;
      world.trace("%s is stuck for %d ms", work, time / MILLISECOND);
    }
    // Some effects come before the time is spent, and the rest after it.
    for (long early = world.below(effects.size() + 1); early > 0; early--) {
      effects.remove().run();
    }
    actor.continueAfter(time, this::proceed);
  }

  private void chooseEffects(Plan plan) {
    int hops = message == null ? 1 : message.hopsLeft;
    if (world.fault(plan.dismiss)) {
      effects.add(() -> actor.children().dismissOne(work));
    }
    if (world.fault(plan.spawn)) {
      effects.add(() -> actor.children().spawnOne(work));
    }
    if (hops > 0 && process.journal.messageCount() < MOST_MESSAGES) {
      effects.add(() -> send(hops - 1));
      while (world.chance(plan.fanOut)) {
        effects.add(() -> send(Math.min(hops - 1, 1)));
      }
    }
    if (world.chance(plan.hold)) {
      effects.add(this::hold);
    }
    if (world.chance(plan.checkpoint)) {
      effects.add(actor.pacer()::request);
    }
  }

  private void proceed() {
    if (!effects.isEmpty() && !world.fault(world.plan.failure / 4)) {
      effects.remove().run();
      actor.continueAfter(0, this::proceed);
    } else if (!effects.isEmpty()
        || world.fault(world.plan.failure)
        || (message != null && message.kind == Message.Kind.POISON)) {
      fail();
    } else {
      actor.handlerReturned(message != null && world.fault(world.plan.stop));
    }
  }

  private void fail() {
    world.markIf(message == null, Mark.START_FAILED);
    if (message != null) {
      message.attempts++;
      world.check(
          ++message.failuresInThisProcess <= world.plan.settings.maxAttempts(),
          "%s is tried too often",
          message);
    }
    actor.handlerThrew();
  }

  /** Sends to a member that this one can know of. */
  private void send(int hopsLeft) {
    Life parent = actor.life.parent();
    Life child = world.chance(0.4) ? actor.children().anyLife() : null;
    Life to;
    if (child != null) {
      to = child;
    } else if (message != null && message.sentIn != null && world.chance(0.3)) {
      to = message.sentIn.life;
    } else if (parent != null && world.chance(0.3)) {
      to = parent;
    } else {
      to = world.oneOf(process.journal.topLevel());
    }
    SimActor receiver = process.reference(actor.life, to);
    MemberRecord member = receiver != null ? receiver.ledger() : process.recovered(to);
    if (receiver == null && member == null) {
      return;
    }
    Message sent = process.journal.newMessage(work, to, hopsLeft);
    Letter letter = actor.tracker().stamp(sent, member == null ? 0 : member.process());
    if (receiver == null) {
      world.mark(Mark.SENT_BY_ID);
      member.deliver(letter);
    } else if (!receiver.isTerminated()) {
      if (member == null) {
        world.mark(Mark.SENT_TO_STARTING_ACTOR);
        work.interval.toldUndecided(receiver, sent, letter);
      }
      receiver.enqueue(letter);
    } else if (member != null && !member.isDropped() && member.mayQueueWhileAway(true)) {
      world.mark(Mark.SENT_TO_STOPPED_ACTOR);
      receiver.deliver(letter);
    }
  }

  private void hold() {
    Journal journal = process.journal;
    actor.tracker().noteEvent();
    work.unreleasedReplies++;
    work.interval.hold(new Reply(process.lines, work, journal.nextReply(), journal.drawSize()));
  }
}
