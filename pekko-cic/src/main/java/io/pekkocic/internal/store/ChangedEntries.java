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
import io.pekkocic.internal.store.layers.EntryIndex;
import io.pekkocic.internal.store.layers.LiveBytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The entries of the layer that makes a line's changes. Each is encoded when it is asked for, so a
 * line of any size holds only a few at a time.
 */
final class ChangedEntries implements EntryCursor {
  private static final Comparator<MemberChange> BY_ID = Comparator.comparing(MemberChange::id);

  /** What so many small changes refer to fits the processor's cache. */
  private static final int PRELOADED = 64;

  private final MemberChange[] changes;
  private final String[] ids;
  private final EntryIndex index;
  private final Chunker chunker;
  private final long tier;
  private final LiveBytes live;
  private final Encoder scratch = new Encoder(1024);
  private int next;
  private int preloadedUpTo;

  @SuppressWarnings("UnusedVariable") // Without it, the JIT would drop the reads.
  private int preloaded;

  /** Edits the index and counts in {@code live} as it goes. */
  ChangedEntries(
      List<? extends MemberChange> changes,
      EntryIndex index,
      Chunker chunker,
      long tier,
      LiveBytes live) {
    this.changes = new MemberChange[changes.size()];
    this.ids = new String[changes.size()];
    this.index = index;
    this.chunker = chunker;
    this.tier = tier;
    this.live = live;
    sort(changes);
  }

  @Override
  public @Nullable Entry next() throws DamageException {
    while (next < changes.length) {
      if (next >= preloadedUpTo) {
        preload();
      }
      String id = ids[next];
      Entry stored = index.remove(id);
      Entry entry = apply(changes[next++], stored);
      while (next < changes.length && ids[next].equals(id)) {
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
    EncodedPart checkpoint = kept == null || change.dropsCheckpoint() ? null : kept.checkpoint();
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
    LongFunction<@Nullable EncodedPart> held = before == null ? null : before.batchesByNumber();
    List<Entry.Batch> listed = new ArrayList<>(batches.size());
    for (MessageBatch batch : batches) {
      if (batch.number() < 0 || batch.delivered() < 0) {
        throw new IllegalArgumentException("Negative number in " + batch);
      }
      EncodedPart messages = held == null ? null : held.apply(batch.number());
      if (messages == null) {
        ValueFormat.writeMessages(batch.messages().get(), scratch.clear());
        messages = EncodedPart.of(tier, scratch.toBytes());
      }
      listed.add(new Entry.Batch(batch.number(), batch.delivered(), messages));
    }
    return listed;
  }

  private void preload() {
    preloadedUpTo = Math.min(changes.length, next + PRELOADED);
    for (int i = next; i < preloadedUpTo; i++) {
      preloaded += ids[i].length() + changes[i].preload();
    }
  }

  /** A stable sort into {@link Entry#ORDER}. Sorting numbers spares it most visits to the ids. */
  private void sort(List<? extends MemberChange> unsorted) {
    MemberChange[] given = unsorted.toArray(MemberChange[]::new);
    String[] givenIds = new String[given.length];
    Arrays.setAll(givenIds, i -> given[i].id());
    long[] places = new long[given.length];
    Arrays.setAll(places, i -> ((long) givenIds[i].hashCode() << Integer.SIZE) | i);
    Arrays.sort(places);
    Arrays.setAll(changes, i -> given[(int) places[i]]);
    Arrays.setAll(ids, i -> givenIds[(int) places[i]]);
    int from = 0;
    boolean oneId = true;
    for (int to = 1; to <= changes.length; to++) {
      if (to < changes.length && places[to] >> Integer.SIZE == places[from] >> Integer.SIZE) {
        oneId &= ids[to].equals(ids[from]);
        continue;
      }
      if (!oneId) {
        Arrays.sort(changes, from, to, BY_ID);
        Arrays.sort(ids, from, to);
      }
      from = to;
      oneId = true;
    }
  }
}
