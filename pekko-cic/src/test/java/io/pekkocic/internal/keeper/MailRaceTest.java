package io.pekkocic.internal.keeper;

import static io.pekkocic.internal.line.Race.explore;

import io.pekkocic.internal.commit.PendingChanges;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Race;
import io.pekkocic.internal.roster.Checkpoint;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.List;
import org.junit.jupiter.api.Test;

/** No letter escapes the keeper or its receiver, wherever its sender is interrupted. */
final class MailRaceTest {

  @Test
  void aLetterIsNoticedWhileTheKeeperStopsWatching() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet receiver = admitted(rig);
              final PendingChanges unstored = rig.keeper.unstored;
              final Letter letter = sentInLine(rig);

              @Override
              protected void oneThread() {
                rig.stored.add(unstored.take());
              }

              @Override
              protected void otherThread() {
                receiver.deliver(letter);
              }

              @Override
              protected void afterwards() {
                check(isStoredOnce(rig, letter), "the next line has the letter");
              }
            });
  }

  @Test
  void aSenderThatFindsTheQueueWatchedComesAfterTheNewsOfThat() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet receiver = admitted(rig);
              final Letter letter;

              {
                rig.keeper.unstored.take();
                letter = sentInLine(rig);
              }

              @Override
              protected void oneThread() {
                receiver.deliver(new Letter("input", null, null));
              }

              @Override
              protected void otherThread() {
                receiver.deliver(letter);
                // Where the sender's checkpoint would be among the keeper's events.
                rig.post(() -> rig.stored.add(rig.keeper.unstored.take()));
              }

              @Override
              protected void afterwards() {
                rig.runEvents();
                check(KeeperRig.inTransit(rig.stored).size() == 1, "that line has the letter");
              }
            });
  }

  @Test
  void aLetterToAFormerActorIsNoticedWhileTheNextIsAdmitted() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet former = admitted(rig);
              final Puppet next;
              final Letter letter;

              {
                former.leave();
                next = new Puppet(rig);
                next.join("member");
                letter = sentInLine(rig);
              }

              @Override
              protected void oneThread() {
                former.deliver(letter);
              }

              @Override
              protected void otherThread() {
                rig.runEvents();
                rig.stored.add(rig.keeper.unstored.take());
              }

              @Override
              protected void afterwards() {
                check(isStoredOnce(rig, letter), "the next line has the letter");
                check(next.wakes > 0, "the next actor is scheduled");
              }
            });
  }

  @Test
  void lettersToAnOldReferenceFollowTheMemberInOrder() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet oldest = admitted(rig);
              final MemberRecord member = oldest.ledger();
              final Letter joint = Letter.marker();
              final Letter lastJoint = Letter.marker();
              final Puppet middle = new Puppet(rig, joint);
              final Puppet newest = new Puppet(rig, lastJoint);

              @Override
              protected void oneThread() {
                member.admit(middle, joint);
                member.admit(newest, lastJoint);
              }

              @Override
              protected void otherThread() {
                oldest.append(new Letter("a", null, null));
                oldest.append(new Letter("b", null, null));
              }

              @Override
              protected void afterwards() {
                StringBuilder read = new StringBuilder();
                newest.forEachAfter(
                    member.inLine().position(), (letter, index) -> read.append(letter.content()));
                check(read.toString().equals("ab"), "both arrive in order");
              }
            });
  }

  @Test
  void aMemberReadsOnWhileTheLineLetsGoOfWhatItHasHandled() {
    explore(
        () ->
            new Race() {
              final KeeperRig rig = new KeeperRig();
              final Puppet member = admitted(rig);
              final IntervalWork work;
              final Checkpoint taken;

              {
                member.obey();
                member.deliver(new Letter("a", null, null));
                member.receive();
                work = member.work();
                member.checkpoint();
                taken = work.checkpoint();
                member.open();
              }

              @Override
              protected void oneThread() {
                // A second checkpoint at the same place lets go of nothing more.
                rig.keeper.unstored.passed(work, taken);
                rig.keeper.unstored.passed(work, taken);
                rig.keeper.unstored.take();
              }

              @Override
              protected void otherThread() {
                member.deliver(new Letter("b", null, null));
                check("b".equals(member.receive()), "the next letter is read");
              }
            });
  }

  /** Returns a member's first actor, whose queue the keeper watches until its next draft. */
  private static Puppet admitted(KeeperRig rig) {
    Puppet actor = new Puppet(rig);
    actor.join("member");
    rig.runEvents();
    return actor;
  }

  private static Letter sentInLine(KeeperRig rig) {
    return new Letter("letter", Interval.past(rig, "sender"), null);
  }

  private static boolean isStoredOnce(KeeperRig rig, Letter letter) {
    rig.runEvents();
    rig.stored.add(rig.keeper.unstored.take());
    return KeeperRig.inTransit(rig.stored).equals(List.of(letter.content()));
  }
}
