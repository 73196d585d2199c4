package io.pekkocic.acceptance;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.Checkpointed;
import io.pekkocic.SetAsideMessage;
import io.pekkocic.acceptance.Notebook.Command;
import io.pekkocic.acceptance.Notebook.Note;
import io.pekkocic.acceptance.status.Browser;
import io.pekkocic.acceptance.status.Management;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.management.javadsl.PekkoManagement;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The status page and the health check, under a real Pekko Management. */
final class StatusPageTest extends LiveTest {
  private static final String SECRET = "4111-secret";
  private static final String SOON_LATE = "pekko.cic.commit { interval = 50ms, max-lag = 200ms }";

  @BeforeEach
  void configure() {
    kit.configure(Management.CONFIG + "pekko.cic.recovery.max-attempts = 1");
  }

  @Test
  void itStartsNoGroupAndOnlyAnswersGet() {
    Management server = serve();

    assertThat(server.report().at("/nodes/0/answer").asText()).isEqualTo("ANSWERED");
    assertThat(server.report().at("/nodes/0/groups")).isEmpty();
    assertThat(server.request("GET", "/ready").statusCode()).isEqualTo(200);
    assertThat(kit.store().operations()).isZero();
    assertThat(server.request("POST", "/cic/status.json").statusCode()).isEqualTo(405);
    assertThat(server.request("DELETE", "/cic/status").statusCode()).isEqualTo(405);
    var page = server.request("GET", "/cic/status");
    assertThat(page.headers().firstValue("Content-Security-Policy").orElseThrow())
        .startsWith("default-src 'none'");
  }

  @Test
  void itIsBehindTheServersAuthentication() {
    var started =
        PekkoManagement.get(kit.actors().system())
            .start(it -> it.withAuth(who -> CompletableFuture.completedFuture(Optional.empty())));
    Management server = new Management(result(started).toString());

    assertThat(server.request("GET", "/cic/status").statusCode()).isEqualTo(401);
    assertThat(server.request("GET", "/cic/status.json").statusCode()).isEqualTo(401);
  }

  @Test
  void aRollbackOutlastsManyCommits() {
    kit.configure("pekko.cic.recovery.max-attempts = 3");
    Management server = serve();
    ActorRef<Command> a = spawn("a");
    failOnce(a);
    for (int i = 0; i < 25; i++) {
      run(a, self -> self.note("more"));
      kit.commit();
    }

    JsonNode group = server.group();
    assertThat(group.get("line").asLong()).isEqualTo(status().storedLine().orElseThrow());
    assertThat(group.get("commits")).hasSize(20);
    assertThat(group.at("/commits/0/line")).isEqualTo(group.get("line"));
    assertThat(group.at("/commits/0/bytes").asLong()).isEqualTo(status().lastCommitBytes());
    assertThat(group.get("events").findValuesAsText("summary"))
        .containsExactly(
            "1 rolled back after member \"a\" failed (java.lang.IllegalStateException)");
  }

  @Test
  void itNamesAStuckMemberAndRemembersTheAge() {
    kit.configure(SOON_LATE);
    Management server = serve();
    notes(spawn("prompt"));
    Hold stuck = block(spawn("stuck"));

    eventually(() -> assertThat(server.group().get("heldBackBy")).hasToString("[\"stuck\"]"));
    JsonNode late = server.group();
    assertThat(late.get("obstacle").asText()).isEqualTo("MEMBERS");
    assertThat(late.get("lineAgeMillis").asLong()).isGreaterThanOrEqualTo(250);
    stuck.release();

    eventually(() -> assertThat(server.group().get("obstacle").asText()).isEqualTo("NONE"));
    assertThat(server.group().get("lineAgePeaksMillis"))
        .anyMatch(peak -> peak.asLong() >= late.get("lineAgeMillis").asLong());
  }

  @Test
  void aFailingStoreTakesTheBlameAndFailsTheReadinessCheck() {
    Management server = serve();
    ActorRef<Command> a = spawn("a");
    notes(a);
    kit.commit();
    assertThat(server.request("GET", "/ready").statusCode()).isEqualTo(200);

    kit.store().failWrites();
    tell(a, self -> self.member().afterCommit(() -> {}));
    awaitObstacle(server, "STORE_FAILING");
    assertThat(server.group().get("heldBackBy")).isEmpty();
    assertThat(server.request("GET", "/ready").statusCode()).isEqualTo(500);
    assertThat(server.request("GET", "/alive").statusCode()).isEqualTo(200);

    kit.store().heal();
    awaitObstacle(server, "NONE");
    assertThat(server.request("GET", "/ready").statusCode()).isEqualTo(200);

    kit.store().stallWrites();
    tell(a, self -> self.member().afterCommit(() -> {}));
    awaitObstacle(server, "STORE_SLOW");
  }

  @Test
  void aGroupThatCannotStartSaysSo() {
    notes(spawn("a"));
    kit.commit();
    kit.crash();
    kit.configure("pekko.cic.recovery.line = 77");
    Management server = serve();
    kit.group();

    awaitObstacle(server, "CANNOT_START");
  }

  @Test
  void itListsWhatFailedAndQuotesNoStateMessageOrException() {
    Management server = serve();
    poison("sender", "poisoned", Supervision.RESTART_OUTSIDE);
    SetAsideMessage aside = awaitSetAside();
    poison("other", "unsupervised", Supervision.NONE);
    refuse("refused");
    eventually(() -> assertThat(server.group().get("stopped")).hasSize(2));

    JsonNode group = server.group();
    assertThat(group.get("stopped"))
        .hasToString(
            "[{\"member\":\"refused\",\"refused\":true},"
                + "{\"member\":\"unsupervised\",\"refused\":false}]");
    assertThat(group.at("/setAside/0/id").asText()).isEqualTo(aside.id());
    assertThat(group.at("/setAside/0/sender").asText()).isEqualTo("sender");
    assertThat(group.at("/setAside/0/receiver").asText()).isEqualTo("poisoned");
    assertThat(group.at("/setAside/0/type").asText()).isEqualTo(Note.class.getName());
    assertThat(group.get("events").findValuesAsText("kind")).contains("ROLLED_BACK", "FAILED");
    assertThat(aside.cause()).contains(SECRET);
    assertThat(logs.lines()).anyMatch(line -> line.contains("refused") && line.contains(SECRET));
    assertThat(server.report().toString()).doesNotContain(SECRET);
  }

  @Test
  void aBrowserShowsIdsAsTextAndFollowsTheGroup(@TempDir Path directory) throws IOException {
    Browser.assumeInstalled();
    String markup = "</script><img src=x onerror=\"document.title='ran'\">&amp;";
    String unseen = "two\nlines " + (char) 0x202e + "txt.exe";
    String longest = "start-" + "w".repeat(990) + "-end";
    kit.configure(SOON_LATE);
    Management server = serve();
    try (Browser browser = new Browser(directory)) {
      browser.open(server.page());
      eventually(() -> assertThat(browser.text()).contains("No group has started yet."));

      poison(unseen, markup, Supervision.RESTART_OUTSIDE);
      poison("客户-42", longest, Supervision.NONE);
      refuse("<b>refused</b>");
      eventually(() -> assertThat(status().stoppedMembers()).isEqualTo(2));
      Hold stuck = block(spawn("'); stuck --"));
      eventually(() -> assertThat(browser.texts(".notice li")).containsExactly("'); stuck --"));

      assertThat(browser.texts(".id"))
          .contains(markup, "<b>refused</b>", "客户-42", "twoU+000Alines U+202Etxt.exe")
          .anyMatch(id -> id.matches("start-w+940 morew+-end"));
      assertThat(browser.texts("main img, main b, main script")).isEmpty();
      assertThat(browser.evaluate("document.title").asText()).endsWith("pekko-cic");
      assertThat(browser.text()).contains("Recent commits", "Rolled back").doesNotContain(SECRET);
      assertThat(browser.evaluate("document.querySelector('path').getAttribute('d')").asText())
          .matches("M[\\d. ]+h0[MLh\\d. ]*");
      browser.assertFitsWideAndNarrow("group");

      browser.evaluate("document.querySelector('.id button').click()");
      assertThat(browser.texts(".id")).contains(longest + "less");
      browser.assertFitsWideAndNarrow("long-id");

      stuck.release();
      eventually(() -> assertThat(browser.texts(".notice li")).isEmpty());
      assertThat(browser.texts(".notice")).singleElement().asString().contains("has refused");
      assertThat(browser.complaints()).isEmpty();

      kit.crash();
      eventually(() -> assertThat(browser.text()).contains("The server does not answer"));
    }
  }

  private Management serve() {
    return Management.start(kit.actors().system());
  }

  private static void awaitObstacle(Management server, String obstacle) {
    eventually(() -> assertThat(server.group().path("obstacle").asText()).isEqualTo(obstacle));
  }

  /** Has one member send another a secret, which that one quotes as it fails. */
  private void poison(String from, String to, Supervision supervision) {
    Notebook failing =
        Notebook.named(to)
            .under(supervision)
            .onNote(
                (self, text) -> {
                  throw new IllegalArgumentException("bad card " + text);
                });
    ActorRef<Command> receiver = spawn(failing);
    notes(receiver);
    send(spawn(from), receiver, SECRET);
  }

  /** Starts a member whose state cannot be saved, for a reason that quotes a secret. */
  private void refuse(String id) {
    kit.spawn(
        Checkpointed.member(
            id,
            String.class,
            member -> {
              member.saves(
                  () -> {
                    throw new IllegalStateException(SECRET);
                  });
              return Behaviors.receiveMessage(message -> Behaviors.same());
            }));
  }
}
