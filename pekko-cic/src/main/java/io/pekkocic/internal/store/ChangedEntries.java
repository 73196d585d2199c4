package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.ValueFormat;
import io.pekkocic.internal.store.layers.Chunker;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.LiveBytes;
import io.pekkocic.internal.store.layers.MemberIndex;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The entries of the layer that makes a line's changes. Each is encoded when it is asked for, so a
 * line of any size holds only a few at a time.
 */
final class ChangedEntries implements EntryCursor {
  private static final Comparator<MemberChange> BY_ID = Comparator.comparing(MemberChange::id);

  /** Up to so many stored batches are searched without a map. */
  private static final int FEW = 8;

  private final MemberChange[] changes;
  private final MemberIndex.Editor index;
  private final Chunker chunker;
  private final long tier;
  private final LiveBytes live;
  private final Encoder scratch = new Encoder(1024);
  private int next;

  /** Edits the index and counts in {@code live} as it goes. */
  ChangedEntries(
      List<? extends MemberChange> changes,
      MemberIndex.Editor index,
      Chunker chunker,
      long tier,
      LiveBytes live) {
    this.changes = sorted(changes);
    this.index = index;
    this.chunker = chunker;
    this.tier = tier;
    this.live = live;
  }

  @Override
  public @Nullable Entry next() throws DamageException {
    while (next < changes.length) {
      String id = changes[next].id();
      Entry stored = index.remove(id);
      Entry entry = apply(changes[next++], stored);
      while (next < changes.length && changes[next].id().equals(id)) {
        entry = apply(changes[next++], entry);
      }
      if (stored != null) {
        live.subtract(stored);
      }
      if (!entry.isTombstone()) {
        live.add(entry);
        index.add(entry);
      }
      if (stored != null || !entry.isTombstone()) {
        return entry;
      }
    }
    return null;
  }

  private Entry apply(MemberChange change, @Nullable Entry before) {
    Entry kept = change.removes() ? null : before;
    EncodedPart checkpoint = kept == null ? null : kept.checkpoint();
    StoredMember member = change.checkpoint();
    if (member != null) {
      ValueFormat.writeCheckpoint(member, scratch.clear());
      checkpoint = chunker.checkpoint(scratch.buffer(), scratch.size(), tier, checkpoint);
    }
    List<MessageBatch> batches = change.batches();
    if (batches != null) {
      return new Entry(change.id(), tier, checkpoint, encode(batches, kept));
    }
    return new Entry(change.id(), tier, checkpoint, kept == null ? List.of() : kept.batches());
  }

  private List<Entry.Batch> encode(List<MessageBatch> batches, @Nullable Entry before) {
    List<Entry.Batch> held = before == null ? List.of() : before.batches();
    Map<Long, EncodedPart> many =
        before != null && held.size() > FEW ? before.batchesByNumber() : null;
    List<Entry.Batch> listed = new ArrayList<>(batches.size());
    for (MessageBatch batch : batches) {
      if (batch.number() < 0 || batch.delivered() < 0) {
        throw new IllegalArgumentException("Negative number in " + batch);
      }
      EncodedPart messages = many != null ? many.get(batch.number()) : find(batch.number(), held);
      if (messages == null) {
        ValueFormat.writeMessages(batch.messages().get(), scratch.clear());
        messages = EncodedPart.of(tier, scratch.toBytes());
      }
      listed.add(new Entry.Batch(batch.number(), batch.delivered(), messages));
    }
    return listed;
  }

  private static @Nullable EncodedPart find(long number, List<Entry.Batch> batches) {
    for (int i = 0; i < batches.size(); i++) {
      if (batches.get(i).number() == number) {
        return batches.get(i).messages();
      }
    }
    return null;
  }

  /** A stable sort into {@link Entry#ORDER}. Sorting numbers spares it most visits to the ids. */
  private static MemberChange[] sorted(List<? extends MemberChange> changes) {
    MemberChange[] given = changes.toArray(MemberChange[]::new);
    long[] places = new long[given.length];
    Arrays.setAll(places, i -> ((long) given[i].id().hashCode() << Integer.SIZE) | i);
    Arrays.sort(places);
    MemberChange[] sorted = new MemberChange[given.length];
    Arrays.setAll(sorted, i -> given[(int) places[i]]);
    int from = 0;
    for (int to = 1; to <= sorted.length; to++) {
      if (to == sorted.length || places[to] >> Integer.SIZE != places[from] >> Integer.SIZE) {
        if (to - from > 1) {
          Arrays.sort(sorted, from, to, BY_ID);
        }
        from = to;
      }
    }
    return sorted;
  }
}
