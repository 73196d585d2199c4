package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.ValueFormat;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.records.LineRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decodes members' entries into a {@link StoredLine}. */
final class LineBuilder {
  private final Map<String, StoredMember> members = new HashMap<>();
  private final Map<String, List<MessageBatch>> inTransit = new HashMap<>();

  void add(Entry entry) throws DamageException {
    EncodedPart checkpoint = entry.checkpoint();
    if (checkpoint != null) {
      members.put(entry.id(), ValueFormat.readCheckpoint(entry.id(), checkpoint.requireBytes()));
    }
    if (!entry.batches().isEmpty()) {
      List<MessageBatch> batches = new ArrayList<>(entry.batches().size());
      for (Entry.Batch batch : entry.batches()) {
        batches.add(decode(batch));
      }
      inTransit.put(entry.id(), batches);
    }
  }

  StoredLine build(LineRecord line) {
    return build(line.number(), line.storedAt());
  }

  StoredLine build(long number, Instant storedAt) {
    return new StoredLine(number, storedAt, members, inTransit);
  }

  static MessageBatch decode(Entry.Batch batch) throws DamageException {
    List<StoredMessage> messages = ValueFormat.readMessages(batch.messages().requireBytes());
    if (batch.delivered() > messages.size()) {
      throw new DamageException("a batch has fewer messages than were delivered from it");
    }
    return new MessageBatch(batch.number(), batch.delivered(), () -> messages);
  }
}
