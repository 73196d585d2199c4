package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/**
 * One process's time as the writer of a group's lines. It claims a number before it loads, so that
 * its keys are its own, and an earlier run that is still alive learns that it must stop.
 */
final class RunClaim {
  private final Snapshots snapshots;
  private final Streams streams;
  private final long claim;

  private RunClaim(Snapshots snapshots, Streams streams, long claim) {
    this.snapshots = snapshots;
    this.streams = streams;
    this.claim = claim;
  }

  /** Claims a number above every earlier run's. */
  static RunClaim claim(Snapshots snapshots, Streams streams) throws IOException {
    Optional<Snapshot> previous = snapshots.floor(streams.runs(), Keys.NEWEST);
    previous.ifPresent(RunClaim::requireKnownFormat);
    // Lines and marks count too, in case a claim was lost.
    long newest = previous.map(Snapshot::key).orElse(0L);
    newest = Math.max(newest, snapshots.newestKey(streams.lines()));
    newest = Math.max(newest, snapshots.newestKey(streams.marks()));
    if (Keys.run(newest) >= Keys.MAX_RUN) {
      throw new CheckpointException(
          "The store has no run number left. Copy its newest line to a new store with"
              + " cic inspect --copy-to, and start from that.");
    }
    // The count tells rivals for one number apart. It is odd, since a claim takes two keys.
    long claim = Keys.of(Keys.run(newest) + 1, ThreadLocalRandom.current().nextLong() | 1);
    snapshots.save(emptySnapshot(streams.runs(), claim - 1));
    snapshots.save(emptySnapshot(streams.runs(), claim));
    RunClaim run = new RunClaim(snapshots, streams, claim);
    boolean keptBoth = snapshots.exactly(streams.runs(), claim - 1).isPresent();
    // A rival's clean-up may have deleted this claim, so look for one before blaming the plugin.
    run.requireNoRival();
    if (!keptBoth) {
      throw keepsOnlyOneSnapshot();
    }
    return run;
  }

  /** Claims and marks say all they have to say with their key. */
  static Snapshot emptySnapshot(String stream, long key) {
    return Snapshot.seal(stream, key, new byte[0]);
  }

  long number() {
    return Keys.run(claim);
  }

  long key(long count) {
    return Keys.of(Keys.run(claim), count);
  }

  /** If not, any later run will find all the lines that this one has stored so far. */
  boolean isSuperseded() throws IOException {
    return Keys.run(snapshots.newestKey(streams.runs())) > number();
  }

  void deleteEarlierClaims() throws IOException {
    snapshots.deleteUpTo(streams.runs(), claim - 1);
  }

  /**
   * Two processes that read the same newest claim choose the same number. Each writes before it
   * looks, so at least one sees the other and gives the number up.
   */
  private void requireNoRival() throws IOException {
    long below = snapshots.below(streams.runs(), claim - 1).map(Snapshot::key).orElse(0L);
    if (Keys.run(below) == number() || snapshots.newestKey(streams.runs()) > claim) {
      throw new IOException("Another process opened the group at the same moment");
    }
  }

  /**
   * Some plugins overwrite a stream's only snapshot, which would show no sooner than recovery. The
   * claim is written twice to find them out.
   */
  private static CheckpointException keepsOnlyOneSnapshot() {
    return new CheckpointException(
        "The plugin keeps only one snapshot per persistence id, and lines need several."
            + " Set pekko.cic.store.plugin to another.");
  }

  private static void requireKnownFormat(Snapshot claim) {
    try {
      claim.open(Decoder::remainder);
    } catch (DamageException harmless) {
      // Its key is all that counts.
    }
  }
}
