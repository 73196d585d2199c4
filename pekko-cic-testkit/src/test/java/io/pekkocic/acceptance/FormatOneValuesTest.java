package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigUtil;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import io.pekkocic.runtime.FormatOneActorsTest.Circle;
import io.pekkocic.runtime.FormatOneActorsTest.Kept;
import io.pekkocic.runtime.FormatOneActorsTest.Square;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.apache.pekko.pattern.StatusReply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every release must bring these actors back from {@code format-1}, which pins how values and
 * references are written. Never write those files again.
 */
final class FormatOneValuesTest extends LiveTest {
  private static final Path FIXTURE = Path.of("src/test/resources/format-1");

  private record Script(Consumer<Live> code) {}

  private record Live(
      ActorContext<Object> context,
      Member<Kept> member,
      StashBuffer<Object> stash,
      ActorRef<String> adapter,
      Optional<Kept> restored,
      List<Object> received) {}

  private final Map<String, Live> started = new ConcurrentHashMap<>();

  @TempDir Path written;
  @TempDir Path opened;

  @Test
  void opensTheStoreOfTheFirstRelease() throws IOException {
    assertRecoversFrom(FIXTURE);
  }

  @Test
  void opensWhatThisReleaseWritesInTheSameWay() throws IOException {
    write();

    assertRecoversFrom(written);
  }

  private void write() {
    storeIn(written);
    ActorRef<Object> reader = kit.actors().spawn(member("reader"), ONE_THREAD);
    ActorRef<String> adapter = live("reader").adapter();
    kit.commit();
    Hold hold = occupyOneThread();
    kit.spawn(member("writer"))
        .tell(
            new Script(
                self -> {
                  Kept kept = kept(self.context().spawn(member("child"), "child"), adapter);
                  self.member().saves(() -> kept);
                  self.stash().stash(new Square(2));
                  reader.tell(kept);
                  reader.tell(StatusReply.success(7L));
                  reader.tell(Optional.empty());
                  adapter.tell("reply");
                }));
    kit.commit();
    hold.release();
    kit.crash();
    started.clear();
  }

  private void assertRecoversFrom(Path store) throws IOException {
    try (Stream<Path> files = Files.list(store)) {
      for (Path file : files.toList()) {
        Files.copy(file, opened.resolve(file.getFileName()));
      }
    }
    storeIn(opened);
    kit.spawn(member("reader"));
    kit.spawn(member("writer"));

    Kept kept = kept(live("child").context().getSelf(), live("reader").adapter());
    assertThat(live("writer").restored()).contains(kept);
    assertThat(live("writer").received()).containsExactly(new Square(2));
    eventually(
        () ->
            assertThat(live("reader").received())
                .containsExactly(kept, StatusReply.success(7L), Optional.empty(), "re: reply"));
  }

  private static Kept kept(ActorRef<Object> child, ActorRef<String> adapter) {
    return new Kept(
        "形式 1",
        Instant.parse("2026-12-21T10:15:30.123456789Z"),
        Optional.of(Long.MIN_VALUE),
        List.of(new Circle(1), new Square(3)),
        Map.of(child, "child"),
        adapter);
  }

  private void storeIn(Path directory) {
    kit.configure(
        "pekko.cic { store.plugin = pekko.cic.file-store, file-store.dir = %s }"
            .formatted(ConfigUtil.quoteString(directory.toString())));
  }

  private Live live(String id) {
    eventually(() -> assertThat(started).containsKey(id));
    return started.get(id);
  }

  private Behavior<Object> member(String id) {
    return Checkpointed.member(
        id,
        Kept.class,
        MemberOptions.defaults().withChildren(this::member),
        member ->
            Behaviors.setup(
                context -> Behaviors.withStash(1, stash -> start(context, member, stash))));
  }

  private Behavior<Object> start(
      ActorContext<Object> context, Member<Kept> member, StashBuffer<Object> stash) {
    ActorRef<String> adapter = context.messageAdapter(String.class, text -> "re: " + text);
    Optional<Kept> restored = member.restored();
    Kept state = restored.orElseGet(() -> kept(context.getSelf(), adapter));
    member.saves(() -> state);
    member.savesStash(stash);
    Live self = new Live(context, member, stash, adapter, restored, new CopyOnWriteArrayList<>());
    stash.forEach(self.received()::add);
    started.put(member.id(), self);
    return Behaviors.receiveMessage(
        message -> {
          if (message instanceof Script script) {
            script.code().accept(self);
          } else {
            self.received().add(message);
          }
          return Behaviors.same();
        });
  }
}
