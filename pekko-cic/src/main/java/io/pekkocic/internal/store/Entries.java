package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.ValueFormat;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import java.util.ArrayList;
import java.util.List;

/** Converts between a member's whole entry and its encoded form. */
public final class Entries {
  private Entries() {}

  /** Decodes an entry that has all its parts, as a {@code SectionReader} gives it. */
  public static StoredEntry decode(Entry entry) throws DamageException {
    List<StoredMessage> inTransit = new ArrayList<>();
    for (Entry.Batch batch : entry.batches()) {
      List<StoredMessage> all = LineBuilder.decode(batch).messages().get();
      inTransit.addAll(all.subList(batch.delivered(), all.size()));
    }
    EncodedPart checkpoint = entry.checkpoint();
    return new StoredEntry(
        entry.id(),
        checkpoint == null
            ? null
            : ValueFormat.readCheckpoint(entry.id(), checkpoint.requireBytes()),
        inTransit);
  }

  /** Encodes an entry that inherits nothing, with its messages as one batch. */
  public static Entry encode(StoredEntry entry, long tier) {
    StoredMember member = entry.member();
    return new Entry(
        entry.id(),
        tier,
        member == null ? null : EncodedPart.of(tier, ValueFormat.checkpoint(member)),
        entry.inTransit().isEmpty()
            ? List.of()
            : List.of(
                new Entry.Batch(
                    0, 0, EncodedPart.of(tier, ValueFormat.messages(entry.inTransit())))));
  }

  public static Entry withCheckpoint(Entry entry, StoredMember member) {
    EncodedPart checkpoint = EncodedPart.of(entry.tier(), ValueFormat.checkpoint(member));
    return new Entry(entry.id(), entry.tier(), checkpoint, entry.batches());
  }

  public static Entry withoutMessages(Entry entry) {
    return new Entry(entry.id(), entry.tier(), entry.checkpoint(), List.of());
  }
}
