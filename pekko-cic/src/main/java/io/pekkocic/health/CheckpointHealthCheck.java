package io.pekkocic.health;

import io.pekkocic.GroupStatus;
import io.pekkocic.internal.mailbox.Groups;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.typed.javadsl.Adapter;

/**
 * Passes while every group that has started in the system {@linkplain GroupStatus#isHealthy is
 * healthy}. It starts no group itself.
 *
 * <pre>
 * pekko.management.health-checks.readiness-checks.cic = "io.pekkocic.health.CheckpointHealthCheck"
 * </pre>
 */
public final class CheckpointHealthCheck implements Supplier<CompletionStage<Boolean>> {
  private final ActorSystem system;

  /** Called by Pekko Management, which passes the classic system. */
  public CheckpointHealthCheck(ActorSystem system) {
    this.system = Objects.requireNonNull(system, "system");
  }

  @Override
  public CompletionStage<Boolean> get() {
    return CompletableFuture.completedStage(
        Groups.of(Adapter.toTyped(system)).started().stream()
            .allMatch(group -> group.status().isHealthy()));
  }
}
