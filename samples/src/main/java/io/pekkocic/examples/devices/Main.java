package io.pekkocic.examples.devices;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.AskPattern;

/** Runs a survey of 150 devices, and prints how far it is. After a kill, it resumes. */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    Config config =
        ConfigFactory.parseString(
            "pekko.actor.typed.default-mailbox.mailbox-type = io.pekkocic.StampingMailbox");
    ActorSystem<Survey.Command> system =
        ActorSystem.create(Survey.create(150), "devices", ConfigFactory.load(config));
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
      CheckpointGroup.get(system)
          .status()
          .lastRecovery()
          .ifPresent(from -> System.out.println("This run resumed from line " + from.line()));
    } finally {
      system.terminate();
    }
  }
}
