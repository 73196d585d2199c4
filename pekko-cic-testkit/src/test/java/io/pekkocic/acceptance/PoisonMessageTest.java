package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.Notebook.Run;
import io.pekkocic.acceptance.Notebook.Style;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Messages that make their receiver fail, time after time. */
final class PoisonMessageTest extends LiveTest {
  private final AtomicBoolean mended = new AtomicBoolean();
  private final AtomicInteger tries = new AtomicInteger();

  private Notebook victim(Style style, Supervision supervision) {
    return Notebook.named("b").as(style).under(supervision).onNote((self, text) -> digest(text));
  }

  private void digest(String text) {
    if (text.startsWith("poison") && !mended.get()) {
      tries.incrementAndGet();
      throw new IllegalStateException("cannot digest " + text);
    }
  }

  /** Each allows just one restart. */
  static Stream<Arguments> limits() {
    Duration moment = Duration.ofMillis(1);
    return Stream.of(
            SupervisorStrategy.restart().withLimit(1, Duration.ofHours(1)),
            SupervisorStrategy.restartWithBackoff(moment, moment, 0)
                .withMaxRestarts(1)
                .withResetBackoffAfter(Duration.ofHours(1)))
        .flatMap(it -> Supervision.sides().stream().map(side -> new Supervision(it, side)))
        .flatMap(it -> Stream.of(Style.values()).map(style -> Arguments.of(style, it)));
  }

  private static Supervision oneRestart() {
    return new Supervision(
        SupervisorStrategy.restart().withLimit(1, Duration.ofHours(1)), Supervision.Side.OUTSIDE);
  }

  @ParameterizedTest
  @MethodSource("limits")
  void allItsAttemptsCostOneRestart(Style style, Supervision supervision) {
    ActorRef<Command> b = spawn(victim(style, supervision));
    send(spawn("a"), b, "1", "poison", "2");

    assertThat(notes(b)).containsExactly("1", "2");
    assertThat(tries).hasValue(5);
    note(b, "poison again");
    awaitStop(b);
    assertThat(tries).hasValue(6);
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void soDoThoseAtOneThatIsSentAnewAfterTheRollback(Style style) {
    ActorRef<Command> b = spawn(victim(style, oneRestart()));
    tell(b, self -> note(self.context().getSelf(), "poison", "after"));

    assertThat(awaitSetAside().sender()).hasValue("b");
    awaitNotes(b, "after");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void itOutlastsACrashAndIsRetriedOnce(Style style) {
    Notebook victim = victim(style, Supervision.RESTART_OUTSIDE);
    send(spawn("a"), spawn(victim), "1", "poison", "2");
    SetAsideMessage before = awaitSetAside();
    logs.await("set aside as " + before.id());
    kit.commit();
    kit.crash();

    ActorRef<Command> b = spawn(victim);
    assertThat(notes(b)).containsExactly("1", "2");
    assertThat(awaitSetAside())
        .returns(before.id(), SetAsideMessage::id)
        .returns(Optional.of("a"), SetAsideMessage::sender)
        .returns("b", SetAsideMessage::receiver)
        .returns(Note.class.getName(), SetAsideMessage::type)
        .returns("java.lang.IllegalStateException: cannot digest poison", SetAsideMessage::cause)
        .returns(before.time(), SetAsideMessage::time);
    assertThat(status().setAsideMessages()).isEqualTo(1);

    mended.set(true);
    result(kit.group().retrySetAside(before.id()));
    kit.crash();
    assertThat(notes(spawn(victim))).containsExactly("1", "2", "poison");
    assertThat(setAside()).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void oneFromOutsideIsStoredTooUntilItIsDropped(Style style) {
    note(spawn(victim(style, Supervision.RESTART_OUTSIDE)), "poison");
    awaitSetAside();
    kit.shutdown();
    String id = awaitSetAside().id();
    assertThat(awaitSetAside().sender()).isEmpty();

    result(kit.group().dropSetAside(id));
    kit.crash();

    assertThat(setAside()).isEmpty();
    assertThat(notes(spawn("b"))).isEmpty();
    assertThatThrownBy(() -> result(kit.group().retrySetAside(id)))
        .hasMessageContaining("has none set aside under that id");
  }

  @Test
  void oneThatCannotBeSerializedCanBeRetriedOnlyInItsOwnRun() {
    ActorRef<Command> b = spawn("b");
    b.tell(failing(10));
    String first = awaitSetAside().id();
    result(kit.group().retrySetAside(first));
    eventually(() -> assertThat(status().rollbacks()).isEqualTo(10));
    kit.shutdown();

    SetAsideMessage again = awaitSetAside();
    assertThat(again.type()).isEqualTo(Run.class.getName());
    assertThatThrownBy(() -> result(kit.group().retrySetAside(again.id())))
        .hasMessageContaining("could not be serialized");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void attemptsCountAcrossRestartsOfTheProcess(Style style) {
    kit.configure("pekko.cic.recovery.max-attempts = 3");
    Notebook victim = victim(style, Supervision.NONE);
    ActorRef<Command> first = spawn(victim);
    send(spawn("a"), first, "poison", "next");
    awaitStop(first);
    for (int start = 2; start <= 3; start++) {
      kit.shutdown();
      awaitStop(spawn(victim));
    }
    kit.shutdown();

    assertThat(notes(spawn(victim))).containsExactly("next");
    assertThat(tries).hasValue(3);
    assertThat(awaitSetAside().cause()).contains("cannot digest");
  }

  @ParameterizedTest
  @EnumSource(Style.class)
  void oneThatEndsTheProcessIsFoundAmongAllTheRecoveredMail(Style style) {
    ActorRef<Command> a = spawn("a");
    List<String> mail = new ArrayList<>(List.of(numbers(100)));
    for (String id : List.of("b", "bystander")) {
      ActorRef<Command> stopped = spawn(Notebook.named(id).as(style));
      notes(stopped);
      kit.actors().stop(stopped);
      send(a, stopped, mail.subList(0, 70).toArray(String[]::new));
      send(a, stopped, id.equals("b") ? "lethal" : "harmless");
      send(a, stopped, mail.subList(70, 100).toArray(String[]::new));
    }
    kit.shutdown();

    int ends = 0;
    while (endsTheProcess(style)) {
      assertThat(++ends).isLessThanOrEqualTo(5);
    }

    assertThat(ends).isEqualTo(5);
    assertThat(awaitSetAside()).returns("b", SetAsideMessage::receiver);
    assertThat(awaitSetAside().cause()).contains("The process ended");
    kit.shutdown();
    assertThat(notes(spawn("b"))).isEqualTo(mail);
    mail.add(70, "harmless");
    assertThat(notes(spawn("bystander"))).isEqualTo(mail);
  }

  /** Runs both receivers until they are through, or else crashes in the lethal message. */
  private boolean endsTheProcess(Style style) {
    CompletableFuture<Boolean> ended = new CompletableFuture<>();
    Hold dying = hold();
    ActorRef<Command> bystander = spawn(Notebook.named("bystander").as(style));
    Notebook victim =
        Notebook.named("b")
            .as(style)
            .onNote(
                (self, text) -> {
                  if (text.equals("lethal")) {
                    kit.store().stallWrites();
                    ended.complete(true);
                    dying.pass();
                  }
                });
    tell(spawn(victim), self -> ended.complete(false));
    if (!result(ended)) {
      notes(bystander);
      return false;
    }
    dying.release();
    kit.crash();
    kit.store().heal();
    return true;
  }

  static Stream<Arguments> stylesAndSides() {
    return Stream.of(Style.values())
        .flatMap(
            style -> Stream.of(Supervision.Side.values()).map(side -> Arguments.of(style, side)));
  }

  @ParameterizedTest
  @MethodSource("stylesAndSides")
  void aStashedOneIsSetAsideAndNotTheMessageThatUnstashesIt(Style style, Supervision.Side side) {
    kit.configure("pekko.cic.recovery.max-attempts = 2");
    TestProbe<String> through = kit.probe(String.class);
    Supervision supervision = new Supervision(SupervisorStrategy.restart(), side);
    ActorRef<Command> b = kit.spawn(stasher(style, supervision, through.ref()));
    send(spawn("a"), b, "1", "poison 1", "2", "poison 2", "3", "open", "report");
    if (side == Supervision.Side.NOWHERE) {
      for (int failure = 0; failure < 4; failure++) {
        awaitStop(b);
        kit.shutdown();
        through = kit.probe(String.class);
        b = kit.spawn(stasher(style, supervision, through.ref()));
      }
    }

    through.expectMessage(PATIENCE, "[1, 2, 3]");
    assertThat(setAside()).hasSize(2);
    assertThat(status().rollbacks()).isEqualTo(side == Supervision.Side.NOWHERE ? 0 : 4);
    mended.set(true);
    result(kit.group().retrySetAside(setAside().get(1).id()));
    note(b, "report");
    through.expectMessage(PATIENCE, "[1, 2, 3, poison 2]");
  }

  static final class Gate {
    boolean open;
    List<String> passed = new ArrayList<>();
  }

  private Behavior<Command> stasher(
      Style style, Supervision supervision, ActorRef<String> through) {
    return supervision.outside(
        style.of(
            "b",
            Gate.class,
            MemberOptions.defaults(),
            member ->
                supervision.inside(
                    Behaviors.withStash(10, stash -> stashing(member, stash, through)))));
  }

  private Behavior<Command> stashing(
      Member<Gate> member, StashBuffer<Command> stash, ActorRef<String> through) {
    Gate gate = member.restored().orElseGet(Gate::new);
    member.saves(() -> gate);
    member.savesStash(stash);
    return Behaviors.receiveMessage(
        command -> {
          String text = ((Note) command).text();
          if (text.equals("open")) {
            gate.open = true;
            return stash.unstashAll(Behaviors.same());
          } else if (!gate.open) {
            stash.stash(command);
          } else if (text.equals("report")) {
            through.tell(gate.passed.toString());
          } else {
            digest(text);
            gate.passed.add(text);
          }
          return Behaviors.same();
        });
  }

  /** What brings an actor the poison. */
  enum Source {
    TIMER,
    WATCH,
    FUTURE
  }

  private void arrange(Source source, ActorRef<Command> b) {
    Note poison = new Note("poison");
    ActorRef<Command> watched = spawn("watched");
    notes(watched);
    CompletableFuture<String> future = new CompletableFuture<>();
    run(
        b,
        self -> {
          switch (source) {
            case TIMER ->
                Behavior.start(
                    Behaviors.<Command>withTimers(
                        timers -> {
                          timers.startSingleTimer(poison, Duration.ZERO);
                          return Behaviors.empty();
                        }),
                    self.context());
            case WATCH -> self.context().watchWith(watched, poison);
            case FUTURE -> self.context().pipeToSelf(future, (value, failure) -> poison);
          }
          self.member().checkpoint();
        });
    watched.tell(new Run(self -> self.member().finished()));
    future.complete("done");
  }

  @ParameterizedTest
  @EnumSource(Source.class)
  void anEventIsSetAsideAtTheCostOfOneRestart(Source source) {
    Notebook victim = victim(Style.ACTOR, oneRestart());
    arrange(source, spawn(victim));

    assertThat(awaitSetAside().cause()).contains("cannot digest");
    assertThat(awaitSetAside().sender()).isEmpty();
    assertThat(tries).hasValue(5);
    kit.shutdown();
    mended.set(true);
    ActorRef<Command> b = spawn(victim);
    result(kit.group().retrySetAside(awaitSetAside().id()));
    awaitNotes(b, "poison");
  }

  @ParameterizedTest
  @EnumSource(Source.class)
  void attemptsAtAnEventCountAcrossRestartsOfTheProcess(Source source) {
    kit.configure("pekko.cic.recovery.max-attempts = 2");
    Notebook victim = victim(Style.ACTOR, Supervision.NONE);
    ActorRef<Command> first = spawn(victim);
    arrange(source, first);
    awaitStop(first);
    kit.shutdown();
    awaitStop(spawn(victim));
    kit.shutdown();

    assertThat(notes(spawn(victim))).isEmpty();
    assertThat(awaitSetAside().type()).isEqualTo(Note.class.getName());
    assertThat(tries).hasValue(2);
  }
}
