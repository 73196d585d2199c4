package io.pekkocic.health;

import io.pekkocic.internal.status.StatusRoutes;
import java.util.Objects;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.http.javadsl.server.Route;
import org.apache.pekko.management.javadsl.ManagementRouteProvider;
import org.apache.pekko.management.javadsl.ManagementRouteProviderSettings;

/**
 * Serves a read-only page about the groups at {@code /cic/status}, and its data at {@code
 * /cic/status.json}. They show ids and names of classes, but no state, message or text of an
 * exception. It starts no group itself. In a cluster, set it on every node.
 *
 * <pre>
 * pekko.management.http.routes.cic = "io.pekkocic.health.CheckpointStatusPage"
 * </pre>
 */
public final class CheckpointStatusPage implements ManagementRouteProvider {
  private final StatusRoutes routes;

  /** Called by Pekko Management. The page's history begins here. */
  public CheckpointStatusPage(ExtendedActorSystem system) {
    routes = new StatusRoutes(Objects.requireNonNull(system, "system"));
  }

  @Override
  public Route routes(ManagementRouteProviderSettings settings) {
    return routes.create();
  }
}
