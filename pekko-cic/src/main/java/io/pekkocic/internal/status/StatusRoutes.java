package io.pekkocic.internal.status;

import static org.apache.pekko.http.javadsl.server.Directives.complete;
import static org.apache.pekko.http.javadsl.server.Directives.completeWithFuture;
import static org.apache.pekko.http.javadsl.server.Directives.concat;
import static org.apache.pekko.http.javadsl.server.Directives.get;
import static org.apache.pekko.http.javadsl.server.Directives.path;
import static org.apache.pekko.http.javadsl.server.Directives.pathPrefix;

import java.util.concurrent.CompletionStage;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.http.javadsl.model.ContentType;
import org.apache.pekko.http.javadsl.model.ContentTypes;
import org.apache.pekko.http.javadsl.model.HttpResponse;
import org.apache.pekko.http.javadsl.model.headers.RawHeader;
import org.apache.pekko.http.javadsl.server.Route;

/** Serves the page and its data. */
public final class StatusRoutes {
  private final Page page = Page.load();
  private final Survey survey;

  /** Starts to record the system's groups. */
  public StatusRoutes(ExtendedActorSystem system) {
    Recorder.start(system);
    survey = new Survey(system);
  }

  public Route create() {
    return pathPrefix(
        "cic",
        () ->
            concat(
                path("status", () -> get(() -> complete(html()))),
                path("status.json", () -> get(() -> completeWithFuture(json())))));
  }

  private HttpResponse html() {
    return response(ContentTypes.TEXT_HTML_UTF8, page.html());
  }

  private CompletionStage<HttpResponse> json() {
    return survey
        .take()
        .thenApply(report -> response(ContentTypes.APPLICATION_JSON, Json.write(report)));
  }

  private HttpResponse response(ContentType.NonBinary type, String body) {
    return HttpResponse.create()
        .withEntity(type, body)
        .addHeader(RawHeader.create("Content-Security-Policy", page.securityPolicy()))
        .addHeader(RawHeader.create("X-Content-Type-Options", "nosniff"))
        .addHeader(RawHeader.create("Cache-Control", "no-store"));
  }
}
