package io.pekkocic.acceptance.status;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.management.javadsl.PekkoManagement;

/** A real Pekko Management server on loopback, which ends with its system, and a client of it. */
public record Management(String base) {
  public static final String CONFIG =
      """
      pekko.management.http { hostname = "127.0.0.1", port = 0 }
      pekko.management.http.routes.cic = "io.pekkocic.health.CheckpointStatusPage"
      pekko.management.health-checks.readiness-checks.cic = "io.pekkocic.health.CheckpointHealthCheck"
      """;

  static final ObjectMapper JSON = new ObjectMapper();

  private static final HttpClient CLIENT =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  public static Management start(ActorSystem<?> system) {
    return new Management(
        PekkoManagement.get(system).start().toCompletableFuture().join().toString());
  }

  public String page() {
    return base + "/cic/status";
  }

  public HttpResponse<String> request(String method, String path) {
    return send(method, base + path, "");
  }

  public JsonNode report() {
    HttpResponse<String> response = request("GET", "/cic/status.json");
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return parse(response.body());
  }

  /** Returns the first node's first group. */
  public JsonNode group() {
    return report().at("/nodes/0/groups/0");
  }

  static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static HttpResponse<String> send(String method, String url, String body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url))
            .timeout(Duration.ofMinutes(1))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build();
    return CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
  }
}
