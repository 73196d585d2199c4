package io.pekkocic.examples.workers;

import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;

/** Runs 150 jobs on three workers, and prints how far it is. */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    ActorSystem<FrontEnd.Command> system = ActorSystem.create(Service.create(3, 150), "workers");
    try {
      FrontEnd.Report report;
      do {
        report =
            AskPattern.ask(
                    system, FrontEnd.GetReport::new, Duration.ofSeconds(30), system.scheduler())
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
