package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.commit.Gate;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.rollback.Rollbacks;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Undoes work that has failed or been lost, and what depends on it, from node to node.
 *
 * <p>A node pauses only if it has had mail from undone work. It stays paused until the nodes that
 * it has told in turn are done, or mail from undone work could run ahead of the news for ever.
 * Safety does not rest on that wait, so a silent node ends it.
 */
final class Undoing {
  private static final long PATIENCE = 250 * Clock.MILLISECOND;

  private record Request(Peer from, long step) {}

  /** One pass over this node's work, who asked for it, and who has yet to follow it. */
  private record Step(List<Request> requests, Set<Peer> awaited) {}

  private final CommitParts parts;
  private final Rollbacks rollbacks;
  private final Outbox outbox;
  private final Summaries summaries;
  private final List<RemoteInterval> doomed = new ArrayList<>();
  private final Map<Long, Step> steps = new LinkedHashMap<>();
  private List<Request> requests = new ArrayList<>();
  private boolean failed;
  private boolean paused;
  private long lastStep;
  private long resumeAt;

  Undoing(Tenancy node, Rollbacks rollbacks, Summaries summaries) {
    parts = node.parts();
    outbox = node.outbox();
    this.rollbacks = rollbacks;
    this.summaries = summaries;
  }

  /** A member of this node has failed. */
  void failed() {
    failed = true;
    pause();
  }

  void asked(Peer from, Frame.Undo undo) {
    int before = doomed.size();
    undo.intervals().stream().map(from.standIns::get).filter(Objects::nonNull).forEach(this::doom);
    if (doomed.size() > before) {
      requests.add(new Request(from, undo.step()));
    } else {
      from.link.send(new Frame.Undone(undo.step()));
    }
  }

  void answered(Peer from, long step) {
    Step waiting = steps.get(step);
    if (waiting != null) {
      waiting.awaited().remove(from);
    }
  }

  /** A node has gone. Whatever of its work no line has is lost. */
  void gone(Peer peer) {
    peer.standIns.values().forEach(this::doom);
    steps.values().forEach(step -> step.awaited().remove(peer));
  }

  private void doom(RemoteInterval standIn) {
    if (!standIn.doomed) {
      standIn.doomed = true;
      doomed.add(standIn);
    }
  }

  private void pause() {
    if (!paused) {
      paused = true;
      parts.gate().close(Gate.Reason.ROLLBACK);
      summaries.follow(parts.gate().round() + 1);
    }
  }

  List<RemoteInterval> doomed() {
    return doomed;
  }

  boolean isUnderWay() {
    return paused || !doomed.isEmpty();
  }

  /** Does what can be done. Returns true if it has let members go on. */
  boolean proceed(long now) {
    if (failed || !doomed.isEmpty()) {
      // A proposal that has undone work is about to be given up, and must be first.
      if (doomed.stream().anyMatch(Interval::isProposed)) {
        return false;
      }
      pause();
      if (!parts.open().isAtRest()) {
        return false;
      }
      undo(now);
    }
    if (!paused) {
      return false;
    }
    steps.values().removeIf(step -> (step.awaited().isEmpty() || now >= resumeAt) && answer(step));
    if (!steps.isEmpty()) {
      return false;
    }
    paused = false;
    rollbacks.resume();
    return true;
  }

  private void undo(long now) {
    List<Interval> undone = rollbacks.undo(List.copyOf(doomed));
    doomed.forEach(standIn -> standIn.peer.standIns.remove(standIn.serial()));
    lastStep++;
    steps.put(lastStep, new Step(requests, outbox.undo(undone, lastStep)));
    summaries.undone();
    doomed.clear();
    requests = new ArrayList<>();
    failed = false;
    resumeAt = now + PATIENCE;
  }

  private static boolean answer(Step step) {
    step.requests().forEach(it -> it.from().link.send(new Frame.Undone(it.step())));
    return true;
  }
}
