package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.plugin.StoreThreads;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds single entries in layers, and keeps the blocks that it used last. Any number of threads may
 * look at once, and those that need the same block share one read.
 */
public final class BlockCache {
  private final SectionReader reader;
  private final long maxBytes;
  // By block, or by inline layer.
  private final Map<Object, Indexed> kept = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Object, FutureTask<Indexed>> reads = new HashMap<>();
  private long bytes;

  public BlockCache(SectionReader reader, long maxBytes) {
    this.reader = reader;
    this.maxBytes = maxBytes;
  }

  public @Nullable Entry find(String id, Layer layer, long tier)
      throws IOException, DamageException {
    if (layer instanceof Layer.Inline inline) {
      return indexed(inline, inline::entries).find(id, tier);
    }
    int hash = id.hashCode();
    for (Layer.Block block : ((Layer.Packed) layer).blocks()) {
      Entry entry =
          block.covers(hash) ? indexed(block, () -> reader.read(block)).find(id, tier) : null;
      if (entry != null) {
        return entry;
      }
    }
    return null;
  }

  /** Lets go of an inline layer that has been rewritten. */
  public synchronized void forget(Layer layer) {
    Indexed gone = kept.remove(layer);
    bytes -= gone == null ? 0 : gone.size();
  }

  private Indexed indexed(Object key, Callable<byte[]> entries)
      throws IOException, DamageException {
    FutureTask<Indexed> read;
    synchronized (this) {
      Indexed found = kept.get(key);
      if (found != null) {
        return found;
      }
      read = reads.computeIfAbsent(key, same -> new FutureTask<>(() -> readAndKeep(key, entries)));
    }
    read.run();
    try {
      return StoreThreads.await(read);
    } catch (IOException e) {
      if (e.getCause() instanceof DamageException damage) {
        throw damage;
      }
      throw e;
    }
  }

  private Indexed readAndKeep(Object key, Callable<byte[]> entries) throws Exception {
    try {
      Indexed found = new Indexed(entries.call());
      if (found.size() <= maxBytes) {
        keep(key, found);
      }
      return found;
    } finally {
      synchronized (this) {
        reads.remove(key);
      }
    }
  }

  private synchronized void keep(Object key, Indexed indexed) {
    kept.put(key, indexed);
    bytes += indexed.size();
    Iterator<Indexed> leastRecent = kept.values().iterator();
    while (bytes > maxBytes) {
      bytes -= leastRecent.next().size();
      leastRecent.remove();
    }
  }

  /** Encoded entries, which take a fraction of the memory of decoded ones. */
  private static final class Indexed {
    private final byte[] entries;

    /** Each entry's hash in the upper half and its offset in the lower, so they ascend. */
    private final long[] places;

    Indexed(byte[] entries) throws DamageException {
      LongStream.Builder found = LongStream.builder();
      Decoder in = new Decoder(entries);
      while (in.hasMore()) {
        int offset = in.position();
        found.add(place(Entry.read(in, 0).hash(), offset));
      }
      this.entries = entries;
      this.places = found.build().toArray();
    }

    @Nullable Entry find(String id, long tier) throws DamageException {
      int hash = id.hashCode();
      int at = Arrays.binarySearch(places, place(hash, 0));
      for (int i = at < 0 ? ~at : at; i < places.length && places[i] >> Integer.SIZE == hash; i++) {
        Entry entry = Entry.read(new Decoder(entries, (int) places[i], entries.length), tier);
        if (entry.id().equals(id)) {
          return entry;
        }
      }
      return null;
    }

    long size() {
      return entries.length + (long) Long.BYTES * places.length;
    }

    private static long place(int hash, int offset) {
      return ((long) hash << Integer.SIZE) | offset;
    }
  }
}
