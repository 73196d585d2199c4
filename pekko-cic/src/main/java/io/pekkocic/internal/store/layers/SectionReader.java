package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads one section's layers, a block at a time. It keeps nothing between calls. */
public final class SectionReader {
  private final SnapshotSource source;
  private final String stream;

  /** Looks for one member's entry in a layer. */
  public interface Search {
    @Nullable Entry in(Layer layer, long tier) throws IOException, DamageException;
  }

  public SectionReader(SnapshotSource source, String stream) {
    this.source = source;
    this.stream = stream;
  }

  /** Every member's entry, with all its parts. The oldest layer has tier 1. */
  public EntryCursor members(Section section) throws IOException, DamageException {
    return merged(section.layers(), false);
  }

  /** Several layers, newest first, as the entries of one that could take their place. */
  public EntryCursor merged(List<Layer> layers, boolean olderLayersRemain)
      throws IOException, DamageException {
    List<EntryCursor> cursors = new ArrayList<>();
    for (int depth = 0; depth < layers.size(); depth++) {
      cursors.add(entries(layers.get(depth), layers.size() - depth));
    }
    return new MergingCursor(cursors, olderLayersRemain);
  }

  /** One member's entry. In each layer that it needs, it reads only where the id's hash falls. */
  public Optional<Entry> find(Section section, String id) throws IOException, DamageException {
    return find(section, (layer, tier) -> findIn(entries(around(id.hashCode(), layer), tier), id));
  }

  /** Puts one member's entry together from as few layers as it needs. */
  public static Optional<Entry> find(Section section, Search search)
      throws IOException, DamageException {
    Entry found = null;
    long tier = section.layers().size();
    for (Layer layer : section.layers()) {
      Entry entry = search.in(layer, tier--);
      if (entry != null) {
        found = found == null ? entry : found.over(entry);
        if (!found.inherits()) {
          break;
        }
      }
    }
    return Optional.ofNullable(found).filter(entry -> !entry.isTombstone());
  }

  public EntryCursor entries(Layer layer, long tier) {
    return layer instanceof Layer.Inline inline
        ? new LayerCursor(inline.entries(), List.of(), tier)
        : new LayerCursor(new byte[0], ((Layer.Packed) layer).blocks(), tier);
  }

  /** The body of a piece, if it is the very one that was written. */
  public byte[] read(Layer.Piece piece) throws IOException, DamageException {
    Snapshot snapshot =
        source
            .exactly(stream, piece.key())
            .orElseThrow(() -> DamageException.missing(stream, piece.key()));
    byte[] body = snapshot.open(Decoder::remainder);
    if (snapshot.checksum() != piece.checksum() || body.length != piece.size()) {
      throw new DamageException(
          Snapshot.name(stream, piece.key()) + " is not the piece that the line names");
    }
    return body;
  }

  /** The entries of a block. */
  byte[] read(Layer.Block block) throws IOException, DamageException {
    List<Layer.Piece> pieces = block.pieces();
    if (pieces.size() == 1) {
      return read(pieces.get(0));
    }
    Encoder joined = new Encoder();
    long previous = -1;
    for (Layer.Piece piece : pieces) {
      // Otherwise a short record could name one piece often enough to fill the heap.
      if (piece.key() <= previous) {
        throw new DamageException("a block's pieces are out of order");
      }
      previous = piece.key();
      joined.raw(read(piece));
    }
    return joined.toBytes();
  }

  private static Layer around(int hash, Layer layer) {
    return layer instanceof Layer.Packed packed
        ? new Layer.Packed(packed.blocks().stream().filter(block -> block.covers(hash)).toList())
        : layer;
  }

  private static @Nullable Entry findIn(EntryCursor entries, String id)
      throws IOException, DamageException {
    Entry entry = entries.next();
    while (entry != null && !entry.id().equals(id)) {
      entry = entries.next();
    }
    return entry;
  }

  private final class LayerCursor implements EntryCursor {
    private final Iterator<Layer.Block> blocks;
    private final long tier;
    private Decoder current;

    LayerCursor(byte[] first, List<Layer.Block> blocks, long tier) {
      this.current = new Decoder(first);
      this.blocks = blocks.iterator();
      this.tier = tier;
    }

    @Override
    public @Nullable Entry next() throws IOException, DamageException {
      while (!current.hasMore()) {
        if (!blocks.hasNext()) {
          return null;
        }
        current = new Decoder(read(blocks.next()));
      }
      return Entry.read(current, tier);
    }
  }
}
