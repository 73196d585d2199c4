package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.records.RunClaim;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Stops a writer whose store has been taken over, emptied or swapped. A writer looks at the claims
 * after it saves a record, and a newcomer looks for records after it saves its claim, so one of
 * them always sees the other. For any thread.
 */
final class Fence {
  private static final Logger log = LoggerFactory.getLogger(Fence.class);

  private final Snapshots snapshots;
  private final Streams streams;
  private final RunClaim claim;
  private final String subject;
  private final CompletableFuture<CheckpointException> takeover;
  private volatile long heldAt = System.nanoTime();
  private volatile long lastLine;
  private volatile boolean closed;

  /** The store no longer holds this writer's claim. Commits resume if it comes back. */
  static final class ClaimGoneException extends IOException {
    private ClaimGoneException(String subject) {
      super(
          "The store of %s has been emptied or swapped while in use. Put it back, and commits resume; or restart to go on from what it holds now."
              .formatted(subject));
    }
  }

  Fence(GroupStore store, RunClaim claim) {
    this.snapshots = store.snapshots();
    this.streams = store.streams();
    this.claim = claim;
    this.subject = store.subject();
    this.takeover = store.takeover();
  }

  /** Notes the key of the newest line that counts. */
  void lineCounts(long key) {
    lastLine = key;
  }

  /** The key of the newest line that counts, or zero. */
  long lastLine() {
    return lastLine;
  }

  /** Asks the store whether the claim still holds, and throws if not. */
  void check() throws IOException {
    if (!takeover.isDone()) {
      switch (claim.standing()) {
        case HELD -> heldAt = System.nanoTime();
        case GONE -> throw claimGone();
        case SUPERSEDED ->
            takeover.complete(
                new CheckpointException(
                    "Another process has opened %s, so this one stores no more lines. Stop this one."
                        .formatted(subject)));
      }
    }
    if (takeover.isDone()) {
      throw takeover.join();
    }
  }

  /** Checks, unless the claim was seen to hold within this time. */
  void checkUnlessSeenWithin(Duration time) throws IOException {
    if (takeover.isDone() || System.nanoTime() - heldAt >= time.toNanos()) {
      check();
    }
  }

  /** Keeps checking while no commit does, so that an idle writer too learns of a takeover. */
  void watch(Duration interval, Executor executor) {
    CompletableFuture.delayedExecutor(interval.toNanos(), TimeUnit.NANOSECONDS, executor)
        .execute(
            () -> {
              if (closed || takeover.isDone()) {
                return;
              }
              try {
                checkUnlessSeenWithin(interval);
              } catch (IOException | CheckpointException e) {
                log.debug("The claim of {} could not be confirmed", subject, e);
              }
              watch(interval, executor);
            });
  }

  void close() {
    closed = true;
  }

  /** Leaves a mark in an emptied store, so that the next process does not take it for a new one. */
  private ClaimGoneException claimGone() throws IOException {
    long line = lastLine;
    if (line != 0
        && snapshots.floor(streams.runs(), Keys.NEWEST).isEmpty()
        && snapshots.floor(streams.marks(), Keys.NEWEST).isEmpty()) {
      snapshots.save(Snapshot.empty(streams.marks(), line));
    }
    return new ClaimGoneException(subject);
  }
}
