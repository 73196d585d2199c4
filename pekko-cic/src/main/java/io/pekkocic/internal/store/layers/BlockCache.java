package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Finds single entries in layers, and keeps the blocks that it used last. */
public final class BlockCache {
  private final SectionReader reader;
  private final long maxBytes;
  private final Map<Layer.Block, Indexed> blocks = new LinkedHashMap<>(16, 0.75f, true);
  private final Map<Layer.Inline, Indexed> inlineLayers = new HashMap<>();
  private long bytes;

  public BlockCache(SectionReader reader, long maxBytes) {
    this.reader = reader;
    this.maxBytes = maxBytes;
  }

  public @Nullable Entry find(String id, Layer layer, long tier)
      throws IOException, DamageException {
    if (layer instanceof Layer.Inline inline) {
      return indexed(inline).find(id, tier);
    }
    int hash = id.hashCode();
    for (Layer.Block block : ((Layer.Packed) layer).blocks()) {
      Entry entry = block.covers(hash) ? indexed(block).find(id, tier) : null;
      if (entry != null) {
        return entry;
      }
    }
    return null;
  }

  /** Each line has its own. */
  public void forgetInlineLayers() {
    inlineLayers.clear();
  }

  private Indexed indexed(Layer.Inline layer) throws DamageException {
    Indexed found = inlineLayers.get(layer);
    if (found == null) {
      found = new Indexed(layer.entries());
      inlineLayers.put(layer, found);
    }
    return found;
  }

  private Indexed indexed(Layer.Block block) throws IOException, DamageException {
    Indexed found = blocks.get(block);
    if (found == null) {
      found = new Indexed(reader.read(block));
      if (found.size() <= maxBytes) {
        keep(block, found);
      }
    }
    return found;
  }

  private void keep(Layer.Block block, Indexed indexed) {
    blocks.put(block, indexed);
    bytes += indexed.size();
    Iterator<Indexed> leastRecent = blocks.values().iterator();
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
