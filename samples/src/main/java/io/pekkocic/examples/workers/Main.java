package io.pekkocic.examples.workers;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;

/** Runs 150 jobs on three workers, and prints how far it is. After a kill, it resumes. */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    Config config =
        ConfigFactory.parseString(
            "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox");
    ActorSystem<FrontEnd.Command> system =
        ActorSystem.create(Service.create(3, 150), "workers", ConfigFactory.load(config));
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
      CheckpointGroup.get(system)
          .status()
          .lastRecovery()
          .ifPresent(from -> System.out.println("This run resumed from line " + from.line()));
    } finally {
      system.terminate();
    }
  }
}
