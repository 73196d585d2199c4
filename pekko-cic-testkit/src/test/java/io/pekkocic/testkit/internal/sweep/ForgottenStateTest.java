package io.pekkocic.testkit.internal.sweep;

import static io.pekkocic.testkit.internal.sweep.Actors.actor;
import static io.pekkocic.testkit.internal.sweep.Actors.addTwiceAndGet;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.Saved;
import io.pekkocic.testkit.CheckpointTestKit;
import io.pekkocic.testkit.CrashScenario;
import io.pekkocic.testkit.internal.sweep.Actors.Add;
import io.pekkocic.testkit.internal.sweep.Actors.Adder;
import io.pekkocic.testkit.internal.sweep.Actors.Batcher;
import io.pekkocic.testkit.internal.sweep.Actors.Command;
import io.pekkocic.testkit.internal.sweep.Actors.ForgetfulSum;
import io.pekkocic.testkit.internal.sweep.Actors.Get;
import io.pekkocic.testkit.internal.sweep.Actors.Restart;
import io.pekkocic.testkit.internal.sweep.Actors.Sum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Routers;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the sweep finds, and how it says so. */
final class ForgottenStateTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  private AbstractThrowableAssert<?, ?> assertFails(Consumer<CrashScenario> scenario) {
    return assertThatThrownBy(() -> kit.assertSurvivesCrashes(scenario))
        .isInstanceOf(AssertionError.class);
  }

  @Test
  void anUnmarkedField() {
    assertFails(addTwiceAndGet(() -> actor(ForgetfulSum::new)))
        .hasMessage(
            """
            A crash after message 1, Add[amount=3] to member "/user/adder", changes the outcome:
              client gets "4", and without the crash "7".

            Not recovered: the field ForgetfulSum.sum of member "/user/adder"
              changed by:         message 1, Add[amount=3] to member "/user/adder"
              before the crash:   3
              after the recovery: 0
              Mark it: @Saved private long sum;""");
  }

  static final class Collector extends Sum {
    private final List<Integer> seen = new ArrayList<>();
    private final Map<Integer, Integer> cache = new HashMap<>();

    Collector(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      sum += cache.computeIfAbsent(amount, same -> same);
      if (amount > 3) {
        seen.add(amount);
      }
    }

    @Override
    Object total() {
      return sum + " " + seen;
    }
  }

  @Test
  void aCollectionThatIsChangedInPlaceAndNotTheCacheBesideIt() {
    assertFails(addTwiceAndGet(() -> actor(Collector::new)))
        .hasMessageContainingAll(
            "A crash after message 2, Add[amount=4]",
            "before the crash:   [4]\n  after the recovery: []",
            "Mark it: @Saved private final List<Integer> seen;",
            "less likely the cause: the field Collector.cache");
  }

  static final class Heir extends ForgetfulSum {
    @Saved int calls;

    Heir(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      calls++;
      super.add(amount);
    }
  }

  @Test
  void anInheritedField() {
    assertFails(addTwiceAndGet(() -> actor(Heir::new)))
        .hasMessageContaining("the field ForgetfulSum.sum")
        .hasMessageNotContaining("calls");
  }

  @Test
  void aChildsFieldAfterAMessageBetweenMembers() {
    assertFails(addTwiceAndGet(() -> Actors.parentOf(actor(ForgetfulSum::new))))
        .hasMessageContainingAll(
            "A crash after message 2, Add[amount=3] to member \"/user/adder/child\"",
            "the field ForgetfulSum.sum of member \"/user/adder/child\"");
  }

  @Test
  void aRouteesField() {
    assertFails(
            run -> {
              ActorRef<Command> pool = run.spawn(Routers.pool(1, actor(ForgetfulSum::new)), "pool");
              ActorRef<Command> front = run.spawn(Actors.relay(pool), "front");
              front.tell(new Add(3));
              front.tell(new Get(run.probe()));
            })
        .hasMessageContaining("the field ForgetfulSum.sum of member \"/user/pool/$\"");
  }

  static final class Average extends Adder {
    record State(int sum) {}

    private int sum;
    private int count;

    Average(ActorContext<Command> context, Member<State> me) {
      super(context);
      sum = me.restored().map(State::sum).orElse(0);
      me.saves(() -> new State(sum));
    }

    static Behavior<Command> create(Member<State> me) {
      return Behaviors.setup(context -> new Average(context, me));
    }

    @Override
    void add(int amount) {
      sum += amount;
      count++;
    }

    @Override
    Object total() {
      return sum + "/" + count;
    }
  }

  @Test
  void aFieldLeftOutOfTheStateRecord() {
    for (Behavior<Command> average :
        List.of(
            Checkpointed.member("average", Average.State.class, Average::create),
            Checkpointed.actor("average", Average.State.class, Average::create))) {
      assertFails(addTwiceAndGet(() -> average))
          .hasMessageContainingAll(
              "the field Average.count of member \"average\"",
              "Add it to what member.saves supplies, now State[sum=3], and set it from member.restored(): int count");
    }
  }

  @Test
  void aBehaviorFunctionThatDoesNotCallSaves() {
    assertFails(addTwiceAndGet(() -> Actors.functions(false)))
        .hasMessageContainingAll(
            "Not recovered: the behavior of member \"/user/adder\"",
            "before the crash:   a function that holds [3",
            "after the recovery: a function that holds [0",
            "Its saved state is 0.",
            "member.saves(() -> ...);");
  }

  @Test
  void aStartThatIgnoresWhatWasRestored() {
    Behavior<Command> fresh =
        Checkpointed.actor(
            Long.class,
            me ->
                Behaviors.setup(
                    context -> {
                      ForgetfulSum actor = new ForgetfulSum(context);
                      me.saves(() -> (Long) actor.total());
                      return actor;
                    }));

    assertFails(addTwiceAndGet(() -> fresh))
        .hasMessageContainingAll("Not recovered: the state of", "member.restored()");
  }

  @Test
  void aTimerThatAMemberDoesNotStartAgainThoughTheScenarioLetsNoTimePass() {
    assertFails(run -> run.spawn(Batcher.create(Restart.NEVER)).tell(new Add(3)))
        .hasMessageContainingAll(
            "member \"batcher\" ends with the state State[waiting=3, booked=0], and without the crash with the state State[waiting=0, booked=3].",
            "Not recovered: the timer Tick[name=\"book\"] of member \"batcher\"",
            "Start it again");
  }

  @Test
  void aFieldThatNoProbeCouldShow() {
    assertFails(run -> run.spawn(actor(ForgetfulSum::new)).tell(new Add(3)))
        .hasMessageContainingAll("no probe gets a message", "@Saved private long sum;");
  }

  @Test
  void aFieldAmongValuesThatDifferFromRunToRun() {
    assertFails(addTwiceAndGet(() -> actor(Stamped::new)))
        .hasMessageContainingAll("ends with the state", "the field Stamped.next");
  }

  static final class Stamped extends Sum {
    record Entry(UUID id, int number) {}

    @Saved private final List<Entry> entries = new ArrayList<>();
    private int next;

    Stamped(ActorContext<Command> context) {
      super(context);
    }

    @Override
    void add(int amount) {
      entries.add(new Entry(UUID.randomUUID(), next++));
    }
  }

  @Test
  void stateOutsideEveryMember() {
    assertFails(
            run -> {
              ActorRef<Command> plain = run.spawn(Behaviors.setup(ForgetfulSum::new), "plain");
              ActorRef<Command> front = run.spawn(Actors.relay(plain), "front");
              front.tell(new Add(3));
              front.tell(new Get(run.probe()));
            })
        .hasMessageContaining("Look for state in a plain actor");
  }

  @Test
  void aScenarioWithNoEndIsTooLong() {
    assertFails(
            run ->
                run.spawn(
                        actor(
                            context ->
                                Behaviors.receiveMessage(
                                    command -> {
                                      context.getSelf().tell(command);
                                      return Behaviors.same();
                                    })))
                    .tell(new Add(1)))
        .hasMessageContaining("too long: it goes on after 200 messages");
  }

  @Test
  void aScenarioThatTellsSomethingElseEachTimeIsNotRepeatable() {
    AtomicInteger runs = new AtomicInteger();

    assertFails(run -> run.spawn(actor(Sum::new)).tell(new Add(runs.incrementAndGet())))
        .hasMessageContaining(
            "not repeatable: it has Add[amount=1] in one run, and Add[amount=2] in another");
  }

  @Test
  void actorsThatAnswerOnlySometimesAreNotRepeatable() {
    AtomicInteger calls = new AtomicInteger();

    assertFails(
            addTwiceAndGet(
                () ->
                    actor(
                        context ->
                            new Sum(context) {
                              @Override
                              void answer(ActorRef<String> replyTo) {
                                if (calls.incrementAndGet() == 1) {
                                  super.answer(replyTo);
                                }
                              }
                            })))
        .hasMessageContaining(
            "not repeatable: in a second run with no crash client gets nothing, and in the first \"7\".");
  }

  @Test
  void aScenarioWithNoMemberProvesNothing() {
    assertFails(addTwiceAndGet(() -> Behaviors.setup(Sum::new)))
        .hasMessageContaining("No member handled a message");
  }

  @Test
  void aChildThatIsRefusedIsReportedWithTheReason() {
    Behavior<Command> changing =
        actor(
            context ->
                Behaviors.receiveMessage(
                    first -> Behaviors.receiveMessage(second -> Behaviors.same())));

    assertFails(addTwiceAndGet(() -> Actors.parentOf(changing)))
        .hasMessageContainingAll(
            "with no crash at all, at message 2", "It changes to another behavior");
  }
}
