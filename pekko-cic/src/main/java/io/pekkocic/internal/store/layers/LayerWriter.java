package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Packs entries into pieces and writes several of those at a time. */
public final class LayerWriter {
  private static final int CONCURRENT_WRITES = 4;

  private final Snapshots snapshots;
  private final String stream;
  private final PieceKeys keys;
  private final Executor executor;
  private final StoreTuning tuning;

  /** A layer whose pieces are all durable. */
  public record Written(Layer layer, boolean hasTombstones) {}

  public LayerWriter(
      Snapshots snapshots, String stream, PieceKeys keys, Executor executor, StoreTuning tuning) {
    this.snapshots = snapshots;
    this.stream = stream;
    this.keys = keys;
    this.executor = executor;
    this.tuning = tuning;
  }

  /** Makes a layer, which is inline and costs no write if it has at most {@code inline} bytes. */
  public Written write(EntryCursor entries, int inline) throws IOException, DamageException {
    Queue<Future<?>> writes = new ArrayDeque<>();
    try {
      return write(entries, inline, writes);
    } finally {
      awaitQuietly(writes);
    }
  }

  private Written write(EntryCursor entries, int inline, Queue<Future<?>> writes)
      throws IOException, DamageException {
    List<Layer.Block> blocks = new ArrayList<>();
    boolean hasTombstones = false;
    Entry entry = entries.next();
    Encoder block = new Encoder();
    while (entry != null) {
      block.clear();
      int firstHash = entry.hash();
      int lastHash;
      boolean hasMail = false;
      do {
        entry.write(block);
        hasTombstones |= entry.isTombstone();
        hasMail |= !entry.batches().isEmpty();
        lastHash = entry.hash();
        entry = entries.next();
      } while (entry != null && block.size() < tuning.pieceBytes() / 2);
      if (entry == null && blocks.isEmpty() && block.size() <= inline) {
        return new Written(new Layer.Inline(block.toBytes()), hasTombstones);
      }
      blocks.add(new Layer.Block(firstHash, lastHash, startWriting(block, writes), hasMail));
    }
    awaitAllBut(0, writes);
    return new Written(new Layer.Packed(blocks), hasTombstones);
  }

  private List<Layer.Piece> startWriting(Encoder block, Queue<Future<?>> writes)
      throws IOException {
    List<Layer.Piece> pieces = new ArrayList<>();
    int from = 0;
    while (from < block.size()) {
      awaitAllBut(CONCURRENT_WRITES - 1, writes);
      int wanted = Math.min(block.size() - from, tuning.pieceBytes());
      int size = snapshots.roomFor(wanted + Snapshot.FRAME_BYTES) - Snapshot.FRAME_BYTES;
      Snapshot piece = Snapshot.seal(stream, keys.take(), block.buffer(), from, size);
      FutureTask<Boolean> write =
          new FutureTask<>(
              () -> {
                snapshots.save(piece);
                return true;
              });
      executor.execute(write);
      writes.add(write);
      pieces.add(new Layer.Piece(piece.key(), size, piece.checksum()));
      from += size;
    }
    return pieces;
  }

  /** After a failure, lets the other writes end, so that what they leave can be found. */
  private static void awaitQuietly(Queue<Future<?>> writes) {
    while (!writes.isEmpty()) {
      try {
        StoreThreads.await(writes.remove());
      } catch (IOException alsoFailed) {
        // The first failure is the one to report.
      }
    }
  }

  private static void awaitAllBut(int pending, Queue<Future<?>> writes) throws IOException {
    while (writes.size() > pending) {
      StoreThreads.await(writes.remove());
    }
  }
}
