package io.pekkocic.internal.keeper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.pekkocic.internal.line.Inbox;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.line.Position;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * No reader is ever at or before a letter that the line has let go of.
 *
 * <p>A queue is cut only before its member's place in the line. That place moves only to the
 * member's own checkpoints, oldest first. An actor is at or beyond its newest checkpoint that
 * stands, or beyond the whole queue of its predecessor, which has read for the last time before it
 * gives up the id. The keeper cuts and reads on one thread, and drops any place of its own that the
 * line has reached.
 */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
final class ReleasedLettersTest {
  private static final int SEEDS = Boolean.getBoolean("pekkocic.long") ? 20_000 : 200;
  private static final int STEPS = 400;
  // Enough for the keeper to note where its undecided letters end.
  private static final int BURST = 40;

  @Test
  void everyReaderReachesTheEndThroughRollbacksAndNewActors() {
    List<Position> places = new ArrayList<>();
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      places.clear();
      assertThatCode(() -> walk(random, places)).as("seed %d", seed).doesNotThrowAnyException();
    }
    assertThat(places).as("the line let go of letters").anyMatch(it -> it.last().next() == null);
  }

  @Test
  void aReaderAtAReleasedLetterFailsRatherThanSpins() {
    Letter start = Letter.marker();
    Inbox inbox = new Inbox(start);
    inbox.append(new Letter("handled", null, null));

    new Position(start, 0).release();

    assertThatIllegalStateException().isThrownBy(() -> inbox.after(start));
  }

  private static void walk(Random random, List<Position> firstPlaces) {
    KeeperRig rig = new KeeperRig();
    List<Puppet> actors =
        new ArrayList<>(IntStream.range(0, 3).mapToObj(i -> rig.started("m" + i)).toList());
    actors.forEach(actor -> firstPlaces.add(actor.position()));
    actors.forEach(actor -> actor.deliver(new Letter("input", null, null)));
    List<Puppet> references = new ArrayList<>(actors);
    for (int step = 0; step < STEPS; step++) {
      int which = random.nextInt(actors.size());
      Puppet actor = actors.get(which);
      Puppet addressee = references.get(random.nextInt(references.size()));
      switch (random.nextInt(16)) {
        case 0 -> addressee.deliver(new Letter("input", null, null));
        case 1, 2 -> send(actor, addressee, random.nextBoolean() ? 1 : BURST);
        case 3, 4, 5 -> IntStream.range(0, random.nextInt(2 * BURST)).forEach(i -> actor.receive());
        case 6, 7, 8 -> {
          if (actor.work() != null) {
            actor.checkpoint();
          }
        }
        case 9, 10 -> actor.obey();
        case 11 -> {
          var unused = rig.commit();
        }
        case 12 -> {
          if (random.nextBoolean()) {
            actor.leave();
            Puppet next = new Puppet(rig);
            next.join(actor.ledger().id());
            actors.set(which, next);
            references.add(next);
          } else if (actor.work() != null) {
            actor.fail();
          }
        }
        default -> rig.turn();
      }
      actors.forEach(ReleasedLettersTest::readFromEveryPlace);
    }
  }

  private static void send(Puppet from, Puppet to, int letters) {
    for (int i = 0; i < letters && from.open(); i++) {
      from.send(to, "letter");
    }
  }

  private static void readFromEveryPlace(Puppet actor) {
    MemberRecord member = actor.ledger();
    actor.forEachAfter(actor.position(), (letter, index) -> {});
    member.inbox().forEachAfter(member.latest().position(), (letter, index) -> {});
    member.inbox().forEachAfter(member.inLine().position(), (letter, index) -> {});
    member.lastInputUpTo(Long.MAX_VALUE);
  }
}
