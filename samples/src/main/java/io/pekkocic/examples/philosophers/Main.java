package io.pekkocic.examples.philosophers;

import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;

/** Runs a dinner of forty meals for each of five philosophers, and prints how far it is. */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    ActorSystem<Table.Command> system = ActorSystem.create(Table.create(5, 40), "philosophers");
    try {
      Table.Report report;
      do {
        report =
            AskPattern.ask(system, Table.GetReport::new, Duration.ofSeconds(30), system.scheduler())
                .toCompletableFuture()
                .join();
        System.out.println(report);
        Thread.sleep(100);
      } while (!report.done());
    } finally {
      system.terminate();
    }
  }
}
