package io.pekkocic.examples.wordcount;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.ChildFailed;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * Joins source, counter and sink. It is a plain actor, which spawns the same members in every run.
 */
public final class WordCount {
  private WordCount() {}

  /**
   * Returns an actor that writes each word of {@code input} with its count to {@code output}.
   *
   * @param result completes when the output is whole, or fails with what stopped the count
   * @throws IOException if the input cannot be read
   */
  public static Behavior<Void> create(Path input, Path output, CompletableFuture<Done> result)
      throws IOException {
    TextFile file = new TextFile(input);
    // Both ends must vouch for their files: a resumed count may find either one changed.
    AtomicInteger openEnds = new AtomicInteger(2);
    Runnable endIsDone =
        () -> {
          if (openEnds.decrementAndGet() == 0) {
            result.complete(Done.done());
          }
        };
    return Behaviors.setup(
        context -> {
          var sink = spawnEnd(context, Sink.create(output, endIsDone), "sink");
          var counter = context.spawn(Counter.create(sink), "counter");
          spawnEnd(context, Source.create(file, counter, endIsDone), "source");
          context.getChildren().forEach(context::watch);
          return Behaviors.receive(Void.class)
              .onSignal(
                  ChildFailed.class,
                  failed -> {
                    result.completeExceptionally(failed.getCause());
                    return Behaviors.same();
                  })
              .build();
        });
  }

  /** An end blocks on its file, and what is wrong with that goes to the result, not to the log. */
  private static <T> ActorRef<T> spawnEnd(ActorContext<?> context, Behavior<T> end, String name) {
    var quietly = SupervisorStrategy.stop().withLoggingEnabled(false);
    return context.spawn(
        Behaviors.supervise(end).onFailure(IOException.class, quietly),
        name,
        DispatcherSelector.blocking());
  }
}
