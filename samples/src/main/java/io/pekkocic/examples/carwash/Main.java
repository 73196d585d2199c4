package io.pekkocic.examples.carwash;

import io.pekkocic.CheckpointGroup;
import java.time.Duration;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.apache.pekko.pattern.Patterns;

/**
 * Has four drivers wash their cars forty times each, and prints how far they are. After a kill, it
 * resumes.
 */
public final class Main {
  private Main() {}

  /** Runs to the end. */
  public static void main(String[] args) throws InterruptedException {
    ActorSystem system = ActorSystem.create("carwash");
    try {
      ActorRef fleet = system.actorOf(Fleet.props(4, 40), "fleet");
      Fleet.Report report;
      do {
        report =
            (Fleet.Report)
                Patterns.ask(fleet, new Fleet.GetReport(), Duration.ofSeconds(30))
                    .toCompletableFuture()
                    .join();
        System.out.println(report);
        Thread.sleep(100);
      } while (!report.done());
      CheckpointGroup.get(Adapter.toTyped(system))
          .status()
          .lastRecovery()
          .ifPresent(from -> System.out.println("This run resumed from line " + from.line()));
    } finally {
      system.terminate();
    }
  }
}
