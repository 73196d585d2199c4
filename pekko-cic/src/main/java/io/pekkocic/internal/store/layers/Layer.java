package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.List;
import java.util.stream.Stream;

/**
 * Entries in {@link Entry#ORDER}, at most one per member, that never change once written. A section
 * of a line is a stack of layers, and the newest entry for a member counts.
 */
public sealed interface Layer {

  long size();

  Stream<Piece> pieces();

  void write(Encoder out);

  static Layer read(Decoder in, int version) throws DamageException {
    return in.flag()
        ? new Inline(in.bytes())
        : new Packed(in.list(block -> Block.read(block, version)));
  }

  /** A small layer, which travels in the line's record. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Inline(byte[] entries) implements Layer {
    @Override
    public long size() {
      return entries.length;
    }

    @Override
    public Stream<Piece> pieces() {
      return Stream.empty();
    }

    @Override
    public void write(Encoder out) {
      out.flag(true).bytes(entries);
    }
  }

  /** A layer in snapshots of its own, which later lines share. */
  record Packed(List<Block> blocks) implements Layer {
    @Override
    public long size() {
      return pieces().mapToLong(Piece::size).sum();
    }

    @Override
    public Stream<Piece> pieces() {
      return blocks.stream().flatMap(block -> block.pieces().stream());
    }

    @Override
    public void write(Encoder out) {
      out.flag(false).list(blocks, Block::write);
    }
  }

  /**
   * Whole entries with hashes in a range. It has several pieces only if an entry is large.
   *
   * @param mayHaveMail false only if none of its entries lists a message
   */
  record Block(int firstHash, int lastHash, List<Piece> pieces, boolean mayHaveMail) {
    static Block read(Decoder in, int version) throws DamageException {
      return new Block(in.int32(), in.int32(), in.list(Piece::read), version == 1 || in.flag());
    }

    void write(Encoder out) {
      out.int32(firstHash).int32(lastHash).list(pieces, Piece::write).flag(mayHaveMail);
    }

    boolean covers(int hash) {
      return firstHash <= hash && hash <= lastHash;
    }
  }

  /** Identifies one snapshot in a section's stream of pieces. */
  record Piece(long key, int size, int checksum) {
    static Piece read(Decoder in) throws DamageException {
      return new Piece(in.number(), in.numberUpTo(Integer.MAX_VALUE), in.int32());
    }

    void write(Encoder out) {
      out.number(key).number(size).int32(checksum);
    }
  }
}
