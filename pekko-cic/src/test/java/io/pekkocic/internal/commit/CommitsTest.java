package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;
import static io.pekkocic.internal.settings.Clock.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.CheckpointException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

final class CommitsTest {
  private final FakeGroup group = new FakeGroup("commit { interval = 500ms, max-lag = 1s }");
  private final List<Draft> drafts = new ArrayList<>();
  private final Commits commits =
      new Commits(group, group.parts, (draft, removed, done) -> drafts.add(draft), outcome -> {});
  private final FakeMember a = group.member("a");
  private final FakeMember b = group.member("b");

  @Test
  void anIdleGroupWritesNothing() {
    turnAt(60_000);
    assertThat(drafts).isEmpty();
    assertThat(commits.isIdle()).isTrue();
    assertThat(commits.oldestAtRisk()).isEqualTo(NEVER);
  }

  @Test
  void workIsWrittenAfterTheIntervalAndIsAtRiskUntilTheWriteEnds() {
    group.advanceTo(100);
    a.workAlone();
    turnAt(599);
    assertThat(drafts).isEmpty();
    turnAt(600);
    assertThat(idsInLastDraft()).containsExactly("a");
    assertThat(commits.oldestAtRisk()).isEqualTo(100 * MILLISECOND);
    endWrite(null);
    assertThat(commits.oldestAtRisk()).isEqualTo(NEVER);
  }

  @Test
  void aHeldReplyIsWrittenAtOnceButNeverBesideAnotherWrite() {
    holdReply(a);
    turnAt(1);
    holdReply(b);
    turnAt(2);
    assertThat(drafts).hasSize(1);
    assertThat(commits.retained()).isEqualTo(2);
    endWrite(null);
    turnAt(3);
    assertThat(idsInLastDraft()).containsExactly("b");
  }

  @Test
  void aLaggingLineGetsOneRound() {
    a.begin();
    turnAt(999);
    assertThat(group.round()).isEqualTo(1);
    turnAt(1_000);
    turnAt(1_999);
    assertThat(group.round()).isEqualTo(2);
  }

  @Test
  void aRequestGetsARoundAndCompletesWithItsWrite() {
    a.begin();
    CompletableFuture<Void> stored = request();
    turnAt(1);
    assertThat(group.round()).isEqualTo(2);
    assertThat(drafts).isEmpty();
    a.checkpoint();
    turnAt(2);
    assertThat(endWrite(null)).containsExactly(stored);
  }

  @Test
  void aStuckMemberDelaysAnothersReplyOnlyBriefly() {
    a.begin();
    b.begin().hold(() -> {});
    commits.repliesWaitIn(1);
    turnAt(0);
    b.checkpoint();
    turnAt(10);
    assertThat(drafts).isEmpty();
    turnAt(100);
    assertThat(idsInLastDraft()).containsExactly("b");
  }

  @Test
  void aFailedWriteIsRepeatedLaterWithItsRepliesAndRequests() {
    holdReply(a);
    CompletableFuture<Void> stored = request();
    turnAt(0);
    assertThat(endWrite(new IOException())).isEmpty();
    holdReply(b);
    turnAt(1);
    assertThat(drafts).hasSize(1);
    turnAt(500);
    assertThat(idsInLastDraft()).containsExactly("a", "b");
    assertThat(drafts.get(1).held()).hasSize(2).startsWith(drafts.get(0).held().get(0));
    assertThat(endWrite(null)).containsExactly(stored);
  }

  @Test
  void aRefusedWriteFailsItsRequests() {
    a.workAlone();
    CompletableFuture<Void> stored = request();
    turnAt(0);
    endWrite(new CheckpointException("taken over"));
    assertThat(stored).isCompletedExceptionally();
  }

  private void holdReply(FakeMember member) {
    member.begin().hold(member::wake);
    member.checkpoint();
  }

  private CompletableFuture<Void> request() {
    CompletableFuture<Void> stored = new CompletableFuture<>();
    commits.request(new CommitRequest(group, stored, List.of(), false));
    return stored;
  }

  private void turnAt(long millis) {
    group.advanceTo(millis);
    group.moveLine();
    commits.proceed(group.now());
  }

  private List<CompletableFuture<Void>> endWrite(@Nullable Exception failure) {
    Draft draft = drafts.get(drafts.size() - 1);
    return commits.written(new LineSink.Outcome(draft, null, Duration.ZERO, failure));
  }

  private List<String> idsInLastDraft() {
    return drafts.get(drafts.size() - 1).states().stream().map(it -> it.ledger().id()).toList();
  }
}
