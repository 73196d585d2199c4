package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What one layer says about one member. It lists all the member's parts, and holds the bytes of
 * those that changed. An entry with no parts is a tombstone: it hides those in older layers.
 *
 * @param tier the tier of its layer; not stored
 */
public record Entry(String id, long tier, @Nullable EncodedPart checkpoint, List<Batch> batches) {

  /** By hash first, so that a block's range takes eight bytes however long the ids are. */
  public static final Comparator<Entry> ORDER =
      (a, b) -> a.hash() != b.hash() ? Integer.compare(a.hash(), b.hash()) : a.id.compareTo(b.id);

  private static final int NO_CHECKPOINT = 0;
  private static final int WHOLE = 1;
  private static final int IN_CHUNKS = 2;

  /** Up to so many batches are searched without a map. */
  private static final int FEW = 8;

  /** The stored side of a {@link MessageBatch}. */
  public record Batch(long number, int delivered, EncodedPart messages) {
    Batch with(EncodedPart other) {
      return new Batch(number, delivered, other);
    }
  }

  static Entry read(Decoder in, long tier) throws DamageException {
    String id = in.text();
    EncodedPart checkpoint =
        switch (in.numberUpTo(IN_CHUNKS)) {
          case NO_CHECKPOINT -> null;
          case WHOLE -> EncodedPart.read(in, tier);
          default -> EncodedPart.of(tier, in.list(chunk -> Chunk.read(chunk, tier)));
        };
    List<Batch> batches =
        in.list(
            b -> new Batch(b.number(), b.numberUpTo(Integer.MAX_VALUE), EncodedPart.read(b, tier)));
    return new Entry(id, tier, checkpoint, batches);
  }

  void write(Encoder out) {
    out.text(id);
    if (checkpoint == null) {
      out.number(NO_CHECKPOINT);
    } else if (checkpoint.listsChunks()) {
      out.reserve(checkpoint.size() + Chunk.bytesHeld(checkpoint.chunks()));
      out.number(IN_CHUNKS).list(checkpoint.chunks(), Chunk::write);
    } else {
      checkpoint.write(out.number(WHOLE));
    }
    out.list(batches, (b, o) -> b.messages().write(o.number(b.number()).number(b.delivered())));
  }

  int hash() {
    return id.hashCode();
  }

  public boolean isTombstone() {
    return checkpoint == null && batches.isEmpty();
  }

  /** About how many bytes the entry takes beside its parts. */
  int overhead() {
    return id.length() + 4 * (1 + batches.size());
  }

  boolean inherits() {
    return (checkpoint != null && checkpoint.lacksBytes()) || inheritsMessages();
  }

  private boolean inheritsMessages() {
    for (int i = 0; i < batches.size(); i++) {
      if (batches.get(i).messages().isInherited()) {
        return true;
      }
    }
    return false;
  }

  /** Takes the parts that this entry inherits from the member's entry in an older layer. */
  Entry over(Entry older) {
    if (!inherits()) {
      return this;
    }
    EncodedPart whole =
        checkpoint == null || older.checkpoint == null
            ? checkpoint
            : checkpoint.over(older.checkpoint);
    if (!inheritsMessages()) {
      return new Entry(id, tier, whole, batches);
    }
    LongFunction<@Nullable EncodedPart> olderBatches = older.batchesByNumber();
    List<Batch> filled = new ArrayList<>(batches.size());
    for (Batch batch : batches) {
      EncodedPart found =
          batch.messages().isInherited() ? olderBatches.apply(batch.number()) : null;
      filled.add(found == null ? batch : batch.with(found));
    }
    return new Entry(id, tier, whole, filled);
  }

  /** Returns what a writer must remember of a stored entry: no bytes, and these tiers. */
  public Entry outline(LongUnaryOperator tiers) {
    return new Entry(
        id,
        tiers.applyAsLong(tier),
        checkpoint == null ? null : checkpoint.outline(tiers),
        batches.isEmpty()
            ? List.of()
            : batches.stream().map(batch -> batch.with(batch.messages().outline(tiers))).toList());
  }

  /** Finds the messages of a batch, or gives null. */
  public LongFunction<@Nullable EncodedPart> batchesByNumber() {
    if (batches.size() <= FEW) {
      return this::search;
    }
    Map<Long, EncodedPart> parts = new HashMap<>();
    batches.forEach(batch -> parts.put(batch.number(), batch.messages()));
    return parts::get;
  }

  private @Nullable EncodedPart search(long number) {
    for (int i = 0; i < batches.size(); i++) {
      if (batches.get(i).number() == number) {
        return batches.get(i).messages();
      }
    }
    return null;
  }
}
