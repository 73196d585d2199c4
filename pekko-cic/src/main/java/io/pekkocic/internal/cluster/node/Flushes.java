package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.roster.GroupServices;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Completes a call of {@code commit()} when every node has stored the work that it had by then. */
final class Flushes {
  private static final long UNKNOWN = -1;

  private static final class Request {
    final CompletableFuture<Void> result;
    long losses;

    /** The nodes that have yet to answer, or null until it is known which nodes there are. */
    @Nullable Set<Integer> awaited;

    Request(CompletableFuture<Void> result, long losses) {
      this.result = result;
      this.losses = losses;
    }
  }

  private record Promise(long round, BooleanSupplier looseStored, Runnable answer) {}

  private final GroupServices group;
  private final CommitParts parts;
  private final Links links;
  private final Summaries summaries;
  private final Attempts attempts;
  private final Map<Long, Request> requests = new LinkedHashMap<>();
  private final List<Promise> promises = new ArrayList<>();
  private long lastToken;

  Flushes(Tenancy node, Summaries summaries, Attempts attempts) {
    group = node.group();
    parts = node.parts();
    links = node.links();
    this.summaries = summaries;
    this.attempts = attempts;
  }

  void request(CompletableFuture<Void> result) {
    long losses = links.isSeated() ? links.layout().counts().losses() : UNKNOWN;
    requests.put(++lastToken, new Request(result, losses));
    links.tell(new Frame.Ping(lastToken));
  }

  /** The layout now has every node that had done any work when the request was made. */
  void pong(long token) {
    Request request = requests.get(token);
    if (request != null && request.awaited == null) {
      request.awaited = new HashSet<>(links.layout().seats().keySet());
      links.peers().forEach(peer -> peer.link.send(new Frame.Flush(token)));
      promise(() -> flushed(links.self, token));
    }
  }

  void asked(Peer from, long token) {
    promise(() -> from.link.send(new Frame.Flushed(token)));
  }

  private void promise(Runnable answer) {
    Promise promise = new Promise(parts.gate().round() + 1, attempts.looseChangesStored(), answer);
    promises.add(promise);
    if (!isKept(promise)) {
      summaries.want(promise.round());
    }
  }

  private boolean isKept(Promise promise) {
    return parts.frontier().hasPassed(promise.round()) && promise.looseStored().getAsBoolean();
  }

  void flushed(int node, long token) {
    Request request = requests.get(token);
    if (request != null && request.awaited != null) {
      request.awaited.remove(node);
    }
  }

  void layoutChanged(boolean newCoordinator) {
    long losses = links.layout().counts().losses();
    for (Map.Entry<Long, Request> entry : List.copyOf(requests.entrySet())) {
      Request request = entry.getValue();
      if (request.losses != UNKNOWN && request.losses != losses) {
        requests.remove(entry.getKey());
        request.result.completeExceptionally(
            new CheckpointException(
                "The cluster lost a node before all work was stored. That node's work, and what depended on it, may be lost."));
      } else if (request.awaited != null) {
        // One that has left had stored all that it did.
        request.awaited.retainAll(links.layout().seats().keySet());
      } else if (newCoordinator) {
        request.losses = losses;
        links.tell(new Frame.Ping(entry.getKey()));
      }
    }
  }

  void proceed() {
    if (!promises.isEmpty()) {
      List<Promise> kept = promises.stream().filter(this::isKept).toList();
      promises.removeAll(new HashSet<>(kept));
      kept.forEach(promise -> promise.answer().run());
    }
    if (!requests.isEmpty()) {
      List<CompletableFuture<Void>> done = new ArrayList<>();
      requests
          .values()
          .removeIf(it -> it.awaited != null && it.awaited.isEmpty() && done.add(it.result));
      group.release(List.of(), done);
    }
  }

  void failAll(CheckpointException cause) {
    requests.values().forEach(request -> request.result.completeExceptionally(cause));
    requests.clear();
  }
}
