package io.pekkocic.internal.status;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.ActorIdentity;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Identify;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.RootActorPath;

/** Asks one node's {@link Recorder} once, and gathers the parts of its answer. */
final class Inquiry extends AbstractActorWithTimers {
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private record Deadline() {}

  private final Peer peer;
  private final CompletableFuture<Report.Node> result;
  private final Parts parts = new Parts();

  private Inquiry(Peer peer, CompletableFuture<Report.Node> result) {
    this.peer = peer;
    this.result = result;
  }

  /** Returns what comes of it, which is never a failure. */
  static CompletableFuture<Report.Node> start(ExtendedActorSystem system, Peer peer) {
    CompletableFuture<Report.Node> result = new CompletableFuture<>();
    system.systemActorOf(
        Props.create(Inquiry.class, () -> new Inquiry(peer, result))
            .withDispatcher(Recorder.DISPATCHER),
        Recorder.NAME + "-" + UUID.randomUUID());
    return result;
  }

  @Override
  public void preStart() {
    getTimers().startSingleTimer(Deadline.class, new Deadline(), PATIENCE);
    getContext()
        .actorSelection(new RootActorPath(peer.address(), "/").child("system").child(Recorder.NAME))
        .tell(new Identify(Recorder.NAME), getSelf());
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(ActorIdentity.class, this::identified)
        .match(byte[].class, this::received)
        .match(Deadline.class, deadline -> stop())
        .build();
  }

  private void identified(ActorIdentity recorder) {
    recorder
        .getActorRef()
        .ifPresentOrElse(
            found -> found.tell(Recorder.REQUEST, getSelf()),
            () -> finish(Report.Answer.NO_PAGE, List.of()));
  }

  private void received(byte[] part) {
    if (parts.add(part)) {
      try {
        finish(Report.Answer.ANSWERED, parts.join());
      } catch (IOException partLost) {
        stop();
      }
    }
  }

  private void finish(Report.Answer answer, List<GroupReport> groups) {
    result.complete(peer.report(answer, groups));
    stop();
  }

  private void stop() {
    getContext().stop(getSelf());
  }

  @Override
  public void postStop() {
    result.complete(peer.report(Report.Answer.NO_ANSWER, List.of()));
  }
}
