package io.pekkocic.tools.bank;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.slf4j.LoggerFactory;

/** The actor system of one run of a bank. It stops if one of its actors does. */
final class BankSystem implements AutoCloseable {
  static final Duration POLL = Duration.ofMillis(20);

  private record Task(Consumer<ActorContext<Task>> onGuardian) {}

  private final ActorSystem<Task> system;

  BankSystem(Config config) {
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    system = ActorSystem.create(guardian(), "bank", config.withFallback(ConfigFactory.load()));
  }

  private static Behavior<Task> guardian() {
    return Behaviors.setup(
        context ->
            Behaviors.receive(Task.class)
                .onMessage(
                    Task.class,
                    task -> {
                      task.onGuardian().accept(context);
                      return Behaviors.same();
                    })
                .onSignal(Terminated.class, stopped -> Behaviors.stopped())
                .build());
  }

  ActorSystem<?> actors() {
    return system;
  }

  void spawn(String name, Behavior<?> behavior) {
    system.tell(new Task(context -> spawn(context, name, behavior)));
  }

  <M> void spawnAccounts(LocalBranch<M> branch, IntFunction<Behavior<M>> account) {
    system.tell(
        new Task(
            context ->
                branch.spawnAccounts(
                    number ->
                        spawn(context, "account-" + number, supervised(account.apply(number))))));
  }

  /** Makes an account restart after the failures that the workload plans. */
  static <M> Behavior<M> supervised(Behavior<M> account) {
    return Behaviors.supervise(account)
        .onFailure(
            Workload.PlannedFailure.class, SupervisorStrategy.restart().withLoggingEnabled(false));
  }

  private static <M> ActorRef<M> spawn(ActorContext<?> context, String name, Behavior<M> behavior) {
    ActorRef<M> actor = context.spawn(behavior, name);
    context.watch(actor);
    return actor;
  }

  /** Blocks until the condition holds, and throws if the system stops first. */
  void await(BooleanSupplier condition) {
    while (true) {
      boolean met = condition.getAsBoolean();
      if (system.getWhenTerminated().toCompletableFuture().isDone()) {
        throw new CheckpointException("The bank stopped before its end. Run it again to resume.");
      }
      if (met) {
        return;
      }
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  @Override
  public void close() {
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
  }
}
