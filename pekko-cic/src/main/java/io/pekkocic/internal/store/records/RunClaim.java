package io.pekkocic.internal.store.records;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One process's right to write a group's lines. It claims a run number before it loads, so that its
 * keys are its own, and an earlier run that is still alive learns that it must stop.
 */
public final class RunClaim {
  /** What the store says of a claim. */
  public enum Standing {
    /** Any later run will find all the lines that this one has stored so far. */
    HELD,
    /** A later run has been claimed. */
    SUPERSEDED,
    /** The store is no longer the one in which the claim was made. */
    GONE
  }

  private final Snapshots snapshots;
  private final Streams streams;
  private final long claim;

  private RunClaim(Snapshots snapshots, Streams streams, long claim) {
    this.snapshots = snapshots;
    this.streams = streams;
    this.claim = claim;
  }

  /** Claims a number above every earlier run's, and above that of the key {@code newestLine}. */
  public static RunClaim claim(Snapshots snapshots, Streams streams, long newestLine)
      throws IOException {
    Optional<Snapshot> previous = snapshots.floor(streams.runs(), Keys.NEWEST);
    previous.ifPresent(RunClaim::formatOf);
    long newest = Math.max(previous.map(Snapshot::key).orElse(0L), newestLine);
    if (Keys.run(newest) >= Keys.MAX_RUN) {
      throw new CheckpointException(
          "The store has no run number left. Copy its newest line to a new store with"
              + " cic copy, and start from that.");
    }
    // The count tells rivals for one number apart.
    long claim = Keys.of(Keys.run(newest) + 1, ThreadLocalRandom.current().nextLong());
    snapshots.save(Snapshot.empty(streams.runs(), claim));
    RunClaim run = new RunClaim(snapshots, streams, claim);
    run.requireNoRival();
    return run;
  }

  static boolean isOfFormatOne(Snapshot claim) {
    return formatOf(claim) == 1;
  }

  /** Returns the format of the release that made a claim, and refuses one that is too new. */
  private static int formatOf(Snapshot claim) {
    try {
      return claim.version();
    } catch (DamageException harmless) {
      return Snapshot.VERSION; // Its key still counts.
    }
  }

  public long number() {
    return Keys.run(claim);
  }

  /** The key of the claim itself, which no other store has. */
  public long id() {
    return claim;
  }

  public long key(long count) {
    return Keys.of(number(), count);
  }

  public Standing standing() throws IOException {
    long newest = snapshots.newestKey(streams.runs());
    if (newest == claim) {
      return Standing.HELD;
    }
    // A higher claim to the same number is that of a rival, which has given it up.
    if (Keys.run(newest) == number() && snapshots.exactly(streams.runs(), claim).isPresent()) {
      return Standing.HELD;
    }
    // Read again, since a later run may have come and deleted this claim just now.
    boolean later = Keys.run(Math.max(newest, snapshots.newestKey(streams.runs()))) > number();
    return later ? Standing.SUPERSEDED : Standing.GONE;
  }

  /** Takes the claim back, for one that has stored no line. */
  public void withdraw() throws IOException {
    snapshots.delete(streams.runs(), claim);
  }

  public void deleteEarlierClaims() throws IOException {
    snapshots.deleteUpTo(streams.runs(), claim - 1);
  }

  /**
   * Two processes that read the same newest claim choose the same number. Each writes before it
   * looks, so at least one sees the other and gives the number up.
   */
  private void requireNoRival() throws IOException {
    long below = snapshots.below(streams.runs(), claim).map(Snapshot::key).orElse(0L);
    long newest = snapshots.newestKey(streams.runs());
    if (Keys.run(below) == number() || newest > claim) {
      throw new IOException("Another process opened the group at the same moment");
    }
    if (newest < claim) {
      throw new IOException("The store did not load the claim that it had just saved");
    }
  }
}
