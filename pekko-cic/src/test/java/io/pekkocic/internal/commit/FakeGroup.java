package io.pekkocic.internal.commit;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.rollback.Membership;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.Failure;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.Intake;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.roster.Reports;
import io.pekkocic.internal.roster.Retention;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.roster.Timing;
import io.pekkocic.internal.settings.GroupSettings;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The keeper's parts with a clock that a test moves. What members do takes effect at once. */
public final class FakeGroup implements GroupServices, Intake {
  public final Roster roster = new Roster(this);
  public final CommitParts parts;
  public final Membership membership;
  public final List<Letter> givenUp = new ArrayList<>();
  private final GroupSettings settings;
  private long now;

  /** Creates a group with these settings below {@code pekko.cic}. */
  public FakeGroup(String config) {
    settings =
        GroupSettings.of(
            ConfigFactory.parseString(config)
                .atPath("pekko.cic")
                .withFallback(ConfigFactory.defaultReference()),
            "default",
            getClass().getClassLoader());
    parts = CommitParts.of(this, this::opened);
    membership = new Membership(this, roster, parts.unstored(), parts.nudges());
  }

  private void opened(IntervalWork work) {
    parts.frontier().opened(work);
  }

  /** Returns a member that has started, but has yet to begin an interval. */
  public FakeMember member(String id) {
    return new FakeMember(this, null).join(id);
  }

  public void advanceTo(long millis) {
    now = millis * MILLISECOND;
  }

  /** Moves the line as far as it can go. */
  public void moveLine() {
    parts.frontier().advance(work -> membership.isReady(work, this::failed), this::passed);
    parts.frontier().search(this::passed);
  }

  private void passed(IntervalWork work) {
    parts.unstored().passed(work, work.checkpoint());
    membership.passed(work, work.checkpoint());
  }

  /** Wakes all that the keeper wants woken. */
  public void wakeAll() {
    while (parts.nudges().proceed()) {
      parts.nudges().relay();
    }
  }

  @Override
  public GroupSettings settings() {
    return settings;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public Instant wallTime() {
    return Instant.EPOCH;
  }

  /** Returns reports that go nowhere. */
  @Override
  public Reports report() {
    return (Reports)
        Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {Reports.class},
            (proxy, method, arguments) ->
                method.getReturnType() == void.class ? null : new CheckpointException("reported"));
  }

  @Override
  public Intake intake() {
    return this;
  }

  @Override
  public boolean spansCluster() {
    return false;
  }

  @Override
  public void verify(Object message, boolean strict) {}

  @Override
  public String typeOf(Letter letter) {
    return "message";
  }

  /** A number stands for that many bytes. */
  @Override
  public long sizeOf(Object retained) {
    return retained instanceof Number size ? size.longValue() : 0;
  }

  @Override
  public void giveUp(Letter letter, MemberRecord receiver) {
    letter.spend();
    givenUp.add(letter);
  }

  @Override
  public void release(List<Runnable> held, List<CompletableFuture<Void>> commits) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void join(MemberRecord member, Endpoint actor, Letter first) {
    actor.becomeMember(member);
    membership.admit(member, actor, first);
  }

  @Override
  public void leave(MemberRecord member, Endpoint actor, boolean failed) {
    actor.markStopped(failed);
    membership.left(member, actor);
  }

  @Override
  public long round() {
    return parts.gate().round();
  }

  @Override
  public @Nullable IntervalWork open(
      MemberRecord member, Endpoint actor, boolean starting, Timing timing) {
    return parts.gate().open(member, actor, starting, timing);
  }

  @Override
  public void closed(IntervalWork work) {
    parts.frontier().closed(work);
  }

  @Override
  public void mailArrived(MemberRecord member) {
    parts.unstored().watchMail(member);
  }

  @Override
  public int crowdMillis() {
    return NO_CROWD;
  }

  @Override
  public Retention retention() {
    return parts.retention();
  }

  @Override
  public void commitSoon(long round) {}

  @Override
  public void relayNudges() {
    parts.nudges().relay();
  }

  @Override
  public void failed(Failure failure) {
    throw new AssertionError(failure.cause());
  }

  @Override
  public void setAside(
      MemberRecord member, Letter letter, @Nullable Letter trigger, @Nullable String cause) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void cannotRead(MemberRecord receiver, Letter letter, Throwable cause) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void wantsToReplay(MemberRecord receiver, Letter letter, long index) {
    throw new UnsupportedOperationException();
  }
}
