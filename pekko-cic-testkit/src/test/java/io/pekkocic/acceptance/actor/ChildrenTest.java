package io.pekkocic.acceptance.actor;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import io.pekkocic.acceptance.actor.Scripted.Stop;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorTags;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class ChildrenTest extends ActorTest {
  private List<String> childrenOf(ActorRef<Object> parent) {
    return ask(
        parent,
        self ->
            self.context.getChildren().stream()
                .map(child -> child.path().name())
                .sorted()
                .toList());
  }

  private static void spawnNoted(Scripted self, String name, ActorRef<Object> child) {
    self.refs.put(name, child);
    child.tell("I am " + name);
  }

  @ParameterizedTest
  @EnumSource
  void childrenOfHandlersComeBackEachWithItsOwnState(Mishap mishap) {
    spawn("parent");
    run(
        "parent",
        self -> {
          spawnNoted(self, "named", self.context.spawn(Scripted.create("one"), "named"));
          spawnNoted(self, "first", self.context.spawnAnonymous(Scripted.create("two")));
          spawnNoted(self, "second", self.context.spawnAnonymous(Scripted.create("three")));
        });
    run(
        ref("parent", "first"),
        self ->
            spawnNoted(self, "grandchild", self.context.spawnAnonymous(Scripted.create("four"))));

    suffer(
        mishap,
        "parent",
        self -> spawnNoted(self, "undone", self.context.spawnAnonymous(Scripted.create("five"))));

    run(
        "parent",
        self -> spawnNoted(self, "third", self.context.spawnAnonymous(Scripted.create("six"))));
    for (String name : List.of("named", "first", "second", "third")) {
      awaitNotes(ref("parent", name), "I am " + name);
    }
    assertThat(ActorTest.<String>ask(ref("parent", "second"), self -> self.part))
        .isEqualTo("three");
    awaitNotes(
        ActorTest.<ActorRef<Object>>ask(
            ref("parent", "first"), self -> self.refs.get("grandchild")),
        "I am grandchild");
    run(
        "parent",
        self ->
            assertThat(self.context.getChildren()).hasSize(4).allMatch(self.refs::containsValue));
  }

  @ParameterizedTest
  @EnumSource
  void childrenOfTheStartAreSpawnedOnceAndGreetedOnce(Mishap mishap) {
    onStart(
        "parent",
        self -> {
          spawnNoted(self, "named", self.context.spawn(Scripted.create("child"), "named"));
          spawnNoted(self, "anonymous", self.context.spawnAnonymous(Scripted.create("child")));
          self.unsaved = Map.copyOf(self.refs);
        });
    spawn("parent");

    suffer(mishap, "parent");
    suffer(mishap, "parent");

    awaitNotes(ref("parent", "named"), "I am named");
    awaitNotes(ref("parent", "anonymous"), "I am anonymous");
    run("parent", self -> assertThat(self.refs).isEqualTo(self.unsaved));
    assertThat(childrenOf(actor("parent"))).containsExactly("$a", "named");
  }

  @ParameterizedTest
  @EnumSource
  void aChildOfTheStartThatHasEndedStaysEnded(Mishap mishap) {
    onStart(
        "parent",
        self -> {
          self.refs.put("job", self.context.spawn(Scripted.create("job"), "job"));
          self.context.watch(self.refs.get("job"));
        });
    spawn("parent");
    ref("parent", "job").tell(new Stop());
    awaitNotes("parent", "ended job");

    suffer(mishap, "parent");
    suffer(mishap, "parent");

    assertThat(childrenOf(actor("parent"))).isEmpty();
    awaitNotes("parent", "ended job");
    assertThat(kit.group().unclaimed().toCompletableFuture().join()).isEmpty();
  }

  @Test
  void newCodeCanSpawnAnotherChildAsItStarts() {
    spawn("parent");
    kit.commit();

    onStart("parent", self -> self.context.spawn(Scripted.create("child"), "new").tell("hello"));
    suffer(Mishap.CRASH, "parent");
    suffer(Mishap.CRASH, "parent");

    awaitNotes(
        this.<ActorRef<Object>>ask(
            "parent", self -> self.context.getChild("new").orElseThrow().unsafeUpcast()),
        "hello");
  }

  @ParameterizedTest
  @EnumSource
  void statesMayReferToEachOthersDescendants(Mishap mishap) {
    onStart(
        "child",
        self ->
            self.refs.put("own", self.context.spawn(Scripted.create("grandchild"), "grandchild")));
    for (String parent : List.of("left", "right")) {
      onStart(
          parent,
          self -> self.refs.put("own", self.context.spawn(Scripted.create("child"), "child")));
      spawn(parent);
    }
    Function<String, ActorRef<Object>> grandchildOf =
        parent -> ask(ref(parent, "own"), self -> self.refs.get("own"));
    ActorRef<Object> left = grandchildOf.apply("left");
    ActorRef<Object> right = grandchildOf.apply("right");
    run("left", self -> self.refs.putAll(Map.of("near", left, "far", right)));
    run("right", self -> self.refs.put("far", left));

    suffer(mishap, "left");

    assertThat(ref("left", "near")).isEqualTo(grandchildOf.apply("left"));
    assertThat(ref("left", "far")).isEqualTo(grandchildOf.apply("right"));
    run("right", self -> self.refs.get("far").tell("hello"));
    awaitNotes(grandchildOf.apply("left"), "hello");
  }

  @ParameterizedTest
  @EnumSource
  void aStoredReferenceLeadsToThePlainActorThatHasItsPath(Mishap mishap) {
    onStart("a", self -> self.unsaved = self.context.spawn(Scripted.plain("printer"), "printer"));
    spawn("a");
    spawn("plain", () -> Scripted.plain("plain"));
    run(
        "a",
        self ->
            self.refs.putAll(
                Map.of(
                    "plain",
                    actor("plain"),
                    "printer",
                    ((ActorRef<?>) self.unsaved).unsafeUpcast())));

    suffer(mishap, "a");

    assertThat(ref("a", "plain")).isEqualTo(actor("plain"));
    run("a", self -> assertThat(self.refs.get("printer")).isEqualTo(self.unsaved));
    run("a", self -> self.refs.values().forEach(plain -> plain.tell("page")));
    awaitNotes("plain", "page");
    awaitNotes(ref("a", "printer"), "page");
  }

  @Test
  void aPlainActorThatStartsLateIsStillReached() {
    spawn("a");
    ActorRef<Object> plain = kit.spawn(Scripted.plain("plain"), "late");
    run("a", self -> self.refs.put("late", plain));
    suffer(Mishap.CRASH, "a");

    ActorRef<Object> late = kit.spawn(Scripted.plain("plain"), "late");
    run("a", self -> self.refs.get("late").tell("page"));

    awaitNotes(late, "page");
  }

  @Test
  void aReferenceToAnAnonymousOutsiderNeverLeadsToAnother() {
    spawn("a");
    ActorRef<Object> anonymous = kit.spawn(Scripted.plain("plain"));
    run("a", self -> self.refs.put("anonymous", anonymous));
    kit.commit();
    kit.crash();

    ActorRef<Object> other = kit.spawn(Scripted.plain("plain"));
    spawn("a");
    run("a", self -> self.refs.get("anonymous").tell("stale"));

    assertThat(other.path()).isEqualTo(anonymous.path());
    awaitNotes(other);
  }

  private static Behavior<Object> device(
      String group, String id, int unused, ActorRef<Object> owner) {
    Behavior<Object> device =
        Checkpointed.actor(
            Behaviors.receiveMessage(
                message -> {
                  owner.tell(id + " of " + group);
                  return Behaviors.same();
                }));
    return Behaviors.supervise(device).onFailure(SupervisorStrategy.resume());
  }

  @Test
  void aChildIsMadeAgainFromItsFactorysArgumentsAndKeepsItsProps() {
    spawn("parent");
    Props props = DispatcherSelector.blocking().withNext(ActorTags.create("hot"));
    run(
        "parent",
        self -> {
          self.refs.put(
              "device",
              self.context.spawn(device("kitchen", "oven", 7, self.context.getSelf()), "device"));
          self.refs.put(
              "blocking", self.context.spawn(Scripted.create("child"), "blocking", props));
        });

    suffer(Mishap.CRASH, "parent");

    ref("parent", "device").tell("who are you?");
    awaitNotes("parent", "oven of kitchen");
    assertThat(
            ActorTest.<String>ask(
                ref("parent", "blocking"), self -> Thread.currentThread().getName()))
        .contains("blocking");
    assertThat(
            ActorTest.<String>ask(
                ref("parent", "blocking"),
                self -> Checkpointed.toClassic(self.context).props().deploy().tags().mkString()))
        .isEqualTo("hot");
  }

  @Test
  void aParentThatCouldNotSpawnAChildAgainIsRefusedBeforeItAcknowledges() {
    spawn("parent");
    AtomicBoolean acknowledged = new AtomicBoolean();

    assertRefused(
        "parent",
        self -> {
          self.context.spawn(Checkpointed.actor(Scripted.plain("child")), "child");
          Member.of(self.context).afterCommit(() -> acknowledged.set(true));
        },
        "could not do so again after a crash",
        "static method",
        "withChildren");

    kit.commit();
    assertThat(acknowledged).isFalse();
  }

  @Test
  void withChildrenIsTheRemedy() {
    MemberOptions options = MemberOptions.defaults().withChildren(id -> Scripted.create(id));
    spawn("parent", () -> Checkpointed.actor(options, Scripted.plain("parent")));
    run(
        "parent",
        self ->
            spawnNoted(
                self,
                "child",
                self.context.spawnAnonymous(Checkpointed.actor(Scripted.plain("child")))));

    suffer(Mishap.CRASH, "parent");

    awaitNotes(ref("parent", "child"), "I am child");
  }

  @Test
  void anAnonymousChildOfAnOutsiderIsRefused() {
    spawn("outsider", () -> Scripted.plain("outsider"));

    run("outsider", self -> self.context.spawnAnonymous(Scripted.create("child")));

    logs.await("is anonymous", "Checkpointed.actor(id, ...)");
  }

  @Test
  void aChildKeepsTheSupervisorsThatItsParentPutAroundIt() {
    spawn("parent");

    run(
        "parent",
        self -> {
          Behavior<Object> child =
              Behaviors.supervise(Scripted.create("child"))
                  .onFailure(IllegalStateException.class, SupervisorStrategy.resume())
                  .onFailure(Exception.class, SupervisorStrategy.restart());
          self.refs.put("child", self.context.spawnAnonymous(child));
        });

    suffer(Mishap.CRASH, "parent");

    ActorRef<Object> child = ref("parent", "child");
    child.tell(
        new Scripted.Run(
            self -> {
              self.notes.add("resumed");
              throw new IllegalStateException("on purpose");
            }));
    kit.commit();
    run(
        child,
        once(
            self -> {
              self.notes.add("rolled back");
              throw new IllegalArgumentException("on purpose");
            }));
    awaitNotes(child, "resumed");
  }

  private static Behavior<Object> reader(Thread thread) {
    return Checkpointed.actor(
        Behaviors.receiveMessage(
            go -> {
              thread.interrupt();
              return Behaviors.same();
            }));
  }

  @Test
  void theRefusalNamesAnArgumentThatCannotBeStored() {
    spawn("parent");

    assertRefused(
        "parent",
        self -> self.context.spawnAnonymous(reader(new Thread())),
        "one of its arguments cannot be stored",
        "java.lang.Thread");
  }

  @Test
  void aChildOfTheStartThatHadFailedComesBackUngreetedAndWatched() {
    onStart(
        "parent",
        self -> {
          ActorRef<Object> child = self.context.spawn(Scripted.create("child"), "child");
          self.unsaved = child;
          self.context.watchWith(child, "child ended");
          child.tell("opening balance");
        });
    spawn("parent");
    Supplier<ActorRef<Object>> child =
        () -> ask("parent", self -> ((ActorRef<?>) self.unsaved).unsafeUpcast());
    awaitNotes(child.get(), "opening balance");
    child
        .get()
        .tell(
            new Scripted.Run(
                self -> {
                  throw new IllegalStateException("on purpose");
                }));
    awaitNotes("parent", "child ended");

    suffer(Mishap.CRASH, "parent");

    awaitNotes(child.get(), "opening balance");
    child.get().tell(new Stop());
    awaitNotes("parent", "child ended", "child ended");
  }

  private static Behavior<Object> numbered(int number) {
    return Checkpointed.actor(Scripted.plain("part " + number));
  }

  @Test
  void theRefusalNamesAFactoryWhoseArgumentsCannotBeFound() {
    spawn("parent");

    assertRefused(
        "parent",
        self -> self.context.spawnAnonymous(numbered(7)),
        "ChildrenTest#numbered(int)",
        "inside Behaviors.setup");
  }
}
