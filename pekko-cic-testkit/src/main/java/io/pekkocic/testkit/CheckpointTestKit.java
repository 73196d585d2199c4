package io.pekkocic.testkit;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.StampingMailbox;
import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.settings.Names;
import io.pekkocic.testkit.history.History;
import io.pekkocic.testkit.internal.sweep.Disk;
import io.pekkocic.testkit.internal.sweep.Sweep;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Pekko's {@link ActorTestKit} with the stamping mailbox, a {@link TestStore} and a recorder. Each
 * test gets a new actor system and an empty store.
 *
 * <pre>{@code
 * @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();
 * }</pre>
 *
 * <p>Outside JUnit, close it. It is meant for the test's thread.
 */
public final class CheckpointTestKit implements AfterEachCallback, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Config initialConfig;
  private final Supplier<Recorder> recorders;
  private final List<Recorder.OutsideInput> earlierInputs = new ArrayList<>();
  private Config config;
  private @Nullable TestStore store;
  private @Nullable Run run;

  private record Run(ActorTestKit actors, Recorder recorder) {}

  /** One of a sweep's stores. It takes the place of any that the settings name. */
  private record SweptStore(Config settings, TestStore store) implements Disk {
    @Override
    public Config config() {
      return store.config().withFallback(settings);
    }

    @Override
    public Disk copy() {
      return new SweptStore(settings, store.copy());
    }

    @Override
    public void close() {
      store.close();
    }
  }

  CheckpointTestKit(Config config, Supplier<Recorder> recorders) {
    this.initialConfig = config;
    this.config = config;
    this.recorders = recorders;
  }

  /** Returns a kit that reads {@code application-test.conf}, as Pekko's does. */
  public static CheckpointTestKit create() {
    return create(ConfigFactory.empty());
  }

  /** Returns a kit with these settings, such as {@code "pekko.cic.protocol = fi"}, on top. */
  public static CheckpointTestKit create(String config) {
    return create(ConfigFactory.parseString(config));
  }

  /** Returns a kit with these settings on top. */
  public static CheckpointTestKit create(Config config) {
    return new CheckpointTestKit(config, Recorder::new);
  }

  /** Returns Pekko's testkit for the present actor system. A crash or a restart replaces it. */
  public ActorTestKit actors() {
    return run().actors();
  }

  /** Spawns an actor with a made-up name. */
  public <T> ActorRef<T> spawn(Behavior<T> behavior) {
    return actors().spawn(behavior);
  }

  /** Spawns an actor with this name, and so with the same path after a crash or a restart. */
  public <T> ActorRef<T> spawn(Behavior<T> behavior, String name) {
    return actors().spawn(behavior, name);
  }

  /** Returns a probe, which is an outsider, in the present actor system. */
  public <M> TestProbe<M> probe(Class<M> messageClass) {
    return actors().createTestProbe(messageClass);
  }

  /** Returns the default group of the present actor system. */
  public CheckpointGroup group() {
    return CheckpointGroup.get(actors().system());
  }

  /** Returns the store, which outlives crashes and restarts. */
  public TestStore store() {
    if (store == null) {
      store = new TestStore();
    }
    return store;
  }

  /** Waits until the default group has stored all work so far. */
  public void commit() {
    try {
      group().commit().toCompletableFuture().get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (TimeoutException e) {
      throw new AssertionError("The commit did not complete: " + group().status(), e);
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /**
   * Drops everything that is not in the store, as {@code kill -9} would, and has {@code start}
   * spawn the actors in a new actor system. They resume from the stored line.
   *
   * @return what {@code start} returns
   */
  public <R> R crashAndRecover(Function<ActorTestKit, R> start) {
    crash();
    return start.apply(actors());
  }

  /** Drops everything that is not in the store. The next use starts a new actor system. */
  public void crash() {
    Run crashed = run;
    if (crashed != null) {
      try {
        Groups.of(crashed.actors().system()).halt();
      } catch (InterruptedException e) {
        throw interrupted(e);
      }
      store().crash();
      shutdown();
    }
  }

  /** Stops the actor system cleanly, which commits. The next use starts a new one. */
  public void shutdown() {
    Run stopping = run;
    run = null;
    if (stopping != null) {
      ActorTestKit.shutdown(stopping.actors().system(), PATIENCE, true);
      earlierInputs.addAll(stopping.recorder().outsideInputs());
    }
  }

  /** Adds settings for the actor systems that start from now on in this test. */
  public void configure(String settings) {
    config = ConfigFactory.parseString(settings).withFallback(config);
  }

  /** Returns what the default group has done in the present actor system, less undone work. */
  public History history() {
    return history(Names.DEFAULT_GROUP);
  }

  /** As {@link #history()}, for the named group. */
  public History history(String group) {
    return run().recorder().history(group, message -> message.getClass().getSimpleName());
  }

  /**
   * Fails if a member has handled a message from outside its group: from a future, a stream, the
   * scheduler or the reply to an ask, say. A crash can lose those. It covers every actor system
   * that the kit has run in this test.
   *
   * @param expected the classes of message that the test itself sends in
   */
  public void assertNoOutsideInput(Class<?>... expected) {
    List<Recorder.OutsideInput> inputs = new ArrayList<>(earlierInputs);
    if (run != null) {
      inputs.addAll(run.recorder().outsideInputs());
    }
    List<Recorder.OutsideInput> found =
        inputs.stream()
            .filter(
                input -> Stream.of(expected).noneMatch(type -> type.isInstance(input.message())))
            .toList();
    if (!found.isEmpty()) {
      List<String> kinds =
          found.stream()
              .map(input -> input.message().getClass().getName() + " to " + input.member())
              .distinct()
              .limit(10)
              .toList();
      throw new AssertionError(
          "Members handled %d messages from outside their group: %s"
              .formatted(found.size(), kinds));
    }
  }

  /**
   * Runs a scenario with a crash after each message in turn, those between members included, and
   * fails if one changes what the probes get or the state that the members end with. The failure
   * names the member, the message and, where it can, what was not saved.
   *
   * <pre>{@code
   * kit.assertSurvivesCrashes(
   *     run -> {
   *       ActorRef<Command> account = run.spawn(Account.create(), "alice");
   *       account.tell(new Deposit(100));
   *       account.tell(new GetBalance(run.probe()));
   *     });
   * }</pre>
   *
   * <p>It uses the kit's settings, with actor systems and stores of its own. It also fails if the
   * scenario is not repeatable, or takes more than 200 messages.
   *
   * @param scenario is called once for each run, and must do the same each time
   */
  public CrashReport assertSurvivesCrashes(Consumer<CrashScenario> scenario) {
    try (TestStore empty = new TestStore()) {
      Disk disk = new SweptStore(wholeConfig(config, empty), empty);
      return new CrashReport(Sweep.run(disk, script -> scenario.accept(new CrashScenario(script))));
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    close();
  }

  /** Stops the actor system and empties the store. */
  @Override
  public void close() {
    crash();
    if (store != null) {
      store.close();
      store = null;
    }
    config = initialConfig;
    earlierInputs.clear();
  }

  private Run run() {
    if (run == null) {
      ActorTestKit actors = ActorTestKit.create("test", wholeConfig(config, store()));
      Recorder recorder = recorders.get();
      Groups.of(actors.system()).observe(recorder);
      run = new Run(actors, recorder);
    }
    return run;
  }

  private static Config wholeConfig(Config own, TestStore store) {
    Config mailbox =
        ConfigFactory.parseMap(
            Map.of(
                "pekko.actor.typed.default-mailbox.mailbox-type", StampingMailbox.class.getName()));
    return own.withFallback(mailbox)
        .withFallback(store.config())
        .withFallback(ConfigFactory.parseResourcesAnySyntax("application-test"))
        .withFallback(ConfigFactory.defaultReferenceUnresolved())
        .resolve();
  }

  private static IllegalStateException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new IllegalStateException(cause);
  }
}
