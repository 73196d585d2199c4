package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.ValueFormat;
import io.pekkocic.internal.store.layers.BlockCache;
import io.pekkocic.internal.store.layers.EncodedPart;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.LiveBytes;
import io.pekkocic.internal.store.layers.MergePolicy;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.layers.StoreExecutors;
import io.pekkocic.internal.store.layers.StoreTuning;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The lines of a group in a cluster. Entries are written whole, so it need not remember them. */
final class SnapshotSharedStore implements SharedLineStore {
  private static final int CACHED_PIECES = 64;

  private final LineWriter writer;
  private final BlockCache blocks;
  private @Nullable Section section;

  /** Decodes each entry to check it, and keeps only the totals. */
  private static final class Census implements SectionWriter.Visitor {
    private final Set<String> withMail = new HashSet<>();
    private int members;
    private long messages;

    @Override
    public void visit(Entry entry) throws DamageException {
      StoredEntry decoded = decode(entry);
      if (decoded.member() != null) {
        members++;
      }
      if (!decoded.inTransit().isEmpty()) {
        messages += decoded.inTransit().size();
        withMail.add(entry.id());
      }
    }
  }

  SnapshotSharedStore(
      Snapshots snapshots,
      String description,
      String group,
      StoreSettings settings,
      StoreExecutors workers,
      StoreTuning tuning) {
    this.writer = new LineWriter(snapshots, description, group, settings, workers, tuning);
    this.blocks = new BlockCache(writer.reader(), (long) CACHED_PIECES * tuning.pieceBytes());
  }

  @Override
  public Opened open() throws IOException {
    Optional<LineWriter.Loaded<Census>> loaded = writer.load(Census::new, MergePolicy::bySize);
    if (loaded.isEmpty()) {
      section = new Section(Section.MAIN, List.of());
      return new Opened(writer.run(), OptionalLong.empty(), 0, 0, Set.of());
    }
    LineRecord line = loaded.get().record();
    Census census = loaded.get().visitor();
    section = line.sections().get(0);
    return new Opened(
        writer.run(),
        OptionalLong.of(line.number()),
        census.members,
        census.messages,
        census.withMail);
  }

  @Override
  public StoredEntry find(String id) throws IOException {
    Section current = section;
    if (current == null) {
      throw new IllegalStateException("The store must be open");
    }
    try {
      Optional<Entry> entry =
          SectionReader.find(current, (layer, tier) -> blocks.find(id, layer, tier));
      return entry.isPresent() ? decode(entry.get()) : StoredEntry.empty(id);
    } catch (DamageException e) {
      // A later run deletes what this one still reads, and that is no damage.
      writer.requireNotSuperseded();
      throw new CheckpointException(
          "Member '%s' of %s cannot be read: %s. Restart to fall back to a whole line, or restore the store from a backup."
              .formatted(id, writer.subject(), e.getMessage()),
          e);
    }
  }

  @Override
  public LineStore.Receipt commit(Collection<StoredEntry> changed) throws IOException {
    LineWriter.Committed line =
        writer.commit((tier, live) -> encode(changed, tier, live), LineWriter.Fence.AT_COMMIT);
    section = line.section();
    blocks.forgetInlineLayers();
    return line.receipt();
  }

  @Override
  public boolean wasSuperseded() {
    return writer.wasSuperseded();
  }

  @Override
  public String description() {
    return writer.description();
  }

  @Override
  public void close() {
    section = null;
    writer.close();
  }

  /** What the entries replace is not known, so {@code live} becomes an upper bound. */
  private static List<Entry> encode(Collection<StoredEntry> changed, long tier, LiveBytes live) {
    Map<String, Entry> byId = new HashMap<>();
    changed.forEach(entry -> byId.put(entry.id(), encode(entry, tier)));
    byId.values().forEach(live::add);
    return byId.values().stream().sorted(Entry.ORDER).toList();
  }

  private static Entry encode(StoredEntry entry, long tier) {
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

  private static StoredEntry decode(Entry entry) throws DamageException {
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
}
