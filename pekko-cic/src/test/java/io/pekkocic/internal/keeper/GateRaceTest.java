package io.pekkocic.internal.keeper;

import static io.pekkocic.internal.line.Race.explore;

import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.commit.Nudges;
import io.pekkocic.internal.line.Race;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.Timing;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** A member that comes to the gate at any moment is neither overlooked nor left waiting. */
final class GateRaceTest {

  @Test
  void anIntervalBeginsInTheNewRoundOrIsAskedToEnd() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet member = idle(rig, "member");

              @Override
              protected void oneThread() {
                member.open();
              }

              @Override
              protected void otherThread() {
                rig.keeper.open.startRound();
              }

              @Override
              protected void afterwards() {
                boolean earlier = member.work().round() < rig.intake().round();
                check(
                    (rig.keeper.open.answersDue() > 0) == earlier,
                    "the round waits for an earlier interval, even before the keeper has heard of it");
                rig.runEvents();
                relayAll(rig);
                check(member.isNudged() == earlier, "just an earlier interval is asked to end");
              }
            });
  }

  @Test
  void theKeeperHearsOfIntervalsInTheirOrder() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet one = idle(rig, "one");
              final Puppet other = idle(rig, "other");
              final Queue<IntervalWork> heard = new ConcurrentLinkedQueue<>();
              final Gate gate = new Gate(heard::add, new Nudges());
              final Timing timing = new Timing(0, 0, true, 0);

              @Override
              protected void oneThread() {
                gate.open(one.ledger(), one, false, timing);
              }

              @Override
              protected void otherThread() {
                gate.open(other.ledger(), other, false, timing);
              }

              @Override
              protected void afterwards() {
                check(
                    heard.remove().order() == 1 && heard.remove().order() == 2,
                    "they come as numbered");
              }
            });
  }

  @Test
  void nothingBeginsOnceAClosedGateIsAtRest() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet member = idle(rig, "member");
              boolean atRest;

              @Override
              protected void oneThread() {
                member.open();
              }

              @Override
              protected void otherThread() {
                rig.keeper.gate.close(Gate.Reason.ROLLBACK);
                atRest = rig.keeper.open.isAtRest();
              }

              @Override
              protected void afterwards() {
                check(atRest == (member.work() == null), "it is at rest just if the member waits");
              }
            });
  }

  @Test
  void aMemberThatIsTurnedAwayIsWokenWhenTheGateOpens() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet member = idle(rig, "member");

              {
                rig.keeper.gate.close(Gate.Reason.MEMORY);
              }

              @Override
              protected void oneThread() {
                member.open();
              }

              @Override
              protected void otherThread() {
                rig.keeper.gate.reopen(Gate.Reason.MEMORY);
              }

              @Override
              protected void afterwards() {
                relayAll(rig);
                check(member.work() != null || member.isNudged(), "it has passed or is woken");
              }
            });
  }

  @Test
  void noNudgeIsLeftBehindWhileAMemberRelaysThem() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Nudges nudges = rig.keeper.parts.nudges();
              final Puppet one = new Puppet(rig);
              final Puppet other = new Puppet(rig);

              {
                nudges.add(one);
              }

              @Override
              protected void oneThread() {
                nudges.relay();
                nudges.relay();
              }

              @Override
              protected void otherThread() {
                nudges.proceed();
                nudges.add(other);
              }

              @Override
              protected void afterwards() {
                nudges.relay();
                check(one.wakes == 1 && other.wakes == 1, "members wake each of them once");
              }
            });
  }

  /** Returns a member that has no work beyond the line, and nothing to do. */
  private static Puppet idle(KeeperRig rig, String id) {
    Puppet member = new Puppet(rig);
    member.join(id);
    rig.runEvents();
    member.obey();
    rig.runEvents();
    rig.keeper.frontier.advance(any -> true, passed -> {});
    relayAll(rig);
    member.clearNudge();
    return member;
  }

  private static void relayAll(KeeperRig rig) {
    while (rig.keeper.parts.nudges().proceed()) {
      rig.intake().relayNudges();
    }
  }
}
