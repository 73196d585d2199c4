package io.pekkocic.examples.devices;

import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;

/** Runs a survey of 150 devices, and prints how far it is. */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    ActorSystem<Survey.Command> system = ActorSystem.create(Survey.create(150), "devices");
    try {
      Survey.Report report;
      do {
        report =
            AskPattern.ask(
                    system, Survey.GetReport::new, Duration.ofSeconds(30), system.scheduler())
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
