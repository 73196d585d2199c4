package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.ValueFormat;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.LiveBytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Which parts each member has in the last stored line, and in which tiers. It holds no bytes. */
final class MemberIndex {
  private final Map<String, Entry> stored = new HashMap<>();

  void put(Entry entry) {
    if (entry.isTombstone()) {
      stored.remove(entry.id());
    } else {
      stored.put(entry.id(), entry.withoutBytes());
    }
  }

  /** The sorted entries of a layer that makes these changes. The index stays as it is. */
  List<Entry> entriesFor(LineChanges changes, long tier, LiveBytes live) {
    Map<String, Entry> changed = new HashMap<>(2 * changes.members().size());
    for (String id : changes.removed()) {
      changed.put(id, new Entry(id, tier, null, List.of()));
    }
    for (StoredMember member : changes.members()) {
      Entry before = current(member.id(), changed);
      EncodedPart checkpoint = EncodedPart.of(tier, ValueFormat.checkpoint(member));
      List<Entry.Batch> batches = before == null ? List.of() : before.batches();
      changed.put(member.id(), new Entry(member.id(), tier, checkpoint, batches));
    }
    changes
        .inTransit()
        .forEach(
            (id, batches) -> changed.put(id, withBatches(id, current(id, changed), batches, tier)));

    List<Entry> entries = new ArrayList<>(changed.size());
    for (Entry entry : changed.values()) {
      Entry before = stored.get(entry.id());
      if (before != null) {
        live.subtract(before);
      }
      if (before != null || !entry.isTombstone()) {
        live.add(entry);
        entries.add(entry);
      }
    }
    entries.sort(Entry.ORDER);
    return entries;
  }

  private @Nullable Entry current(String id, Map<String, Entry> changed) {
    Entry entry = changed.get(id);
    return entry != null ? entry : stored.get(id);
  }

  private static Entry withBatches(
      String id, @Nullable Entry before, List<MessageBatch> batches, long tier) {
    Map<Long, EncodedPart> held = before == null ? Map.of() : before.batchesByNumber();
    List<Entry.Batch> listed = new ArrayList<>(batches.size());
    for (MessageBatch batch : batches) {
      if (batch.number() < 0 || batch.delivered() < 0) {
        throw new IllegalArgumentException("Negative number in " + batch);
      }
      EncodedPart messages = held.get(batch.number());
      if (messages == null) {
        messages = EncodedPart.of(tier, ValueFormat.messages(batch.messages().get()));
      }
      listed.add(new Entry.Batch(batch.number(), batch.delivered(), messages));
    }
    return new Entry(id, tier, before == null ? null : before.checkpoint(), listed);
  }
}
