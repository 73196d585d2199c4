package io.pekkocic.internal.cluster.coordinator;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Link;
import io.pekkocic.internal.store.layers.KeyRange;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One node, as its coordinator knows it. */
final class Session {
  final int id;
  final String name;
  final Link link;
  long heardAt;
  boolean silent;

  /** Whether it has asked to take part, and whether it has been told that it does. */
  boolean joined;

  boolean welcomed;

  /** The horizon that it had when it joined. */
  long joinedWith;

  Frame.@Nullable Summary summary;

  /** Whether a line has taken all that it could of the latest summary. */
  boolean served;

  long askedForRound;

  /** Why its last write failed, or empty if one has succeeded since. */
  String failure = "";

  @Nullable Attempt attempt;

  /** What its last attempt had to leave out. */
  Attempt.@Nullable Findings findings;

  /** How many changes to its share wait for their record to be stored. */
  int awaitedRecords;

  /** What it has given up, and what waits for the end of its attempt. */
  final List<Frame.Release> releases = new ArrayList<>();

  boolean leaves;

  /** The keys of pieces that it may have written, and that no record names yet. */
  KeyRange reserved = KeyRange.ALL;

  Session(int id, String name, Link link, long now) {
    this.id = id;
    this.name = name;
    this.link = link;
    heardAt = now;
  }

  /** Tells whether others can count on it to take part in a commit. */
  boolean isAvailable() {
    return welcomed && !silent && summary != null && summary.failure().isEmpty();
  }

  boolean isBusy() {
    return attempt != null || awaitedRecords > 0;
  }

  Frame.Summary summary() {
    return Objects.requireNonNull(summary);
  }
}
