package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.layers.BlockCache;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryCursor;
import io.pekkocic.internal.store.layers.LiveBytes;
import io.pekkocic.internal.store.layers.MergePolicy;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import io.pekkocic.internal.store.records.LineRecord;
import java.io.IOException;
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

  private final GroupStore store;
  private final BlockCache blocks;
  private volatile @Nullable LineWriter writer;
  private Section section = new Section(Section.MAIN, List.of());

  /** Decodes each entry to check it, and keeps only the totals. */
  private static final class Census implements SectionWriter.Visitor {
    private final Set<String> withMail = new HashSet<>();
    private int members;
    private long messages;

    @Override
    public void visit(Entry entry) throws DamageException {
      StoredEntry decoded = Entries.decode(entry);
      if (decoded.member() != null) {
        members++;
      }
      if (!decoded.inTransit().isEmpty()) {
        messages += decoded.inTransit().size();
        withMail.add(entry.id());
      }
    }
  }

  SnapshotSharedStore(GroupStore store) {
    this.store = store;
    this.blocks =
        new BlockCache(store.sectionReader(), (long) CACHED_PIECES * store.tuning().pieceBytes());
  }

  @Override
  public Opened open(long knownLine) throws IOException {
    if (writer != null) {
      throw new IllegalStateException("The store is already open");
    }
    LineOpener.Opened<Census> opened =
        new LineOpener(store).open(Census::new, MergePolicy::bySize, knownLine);
    writer = opened.writer();
    long run = opened.writer().run();
    if (opened.line().isEmpty()) {
      return new Opened(run, OptionalLong.empty(), 0, 0, Set.of());
    }
    LineRecord line = opened.line().get().record();
    Census census = opened.line().get().visitor();
    section = line.sections().get(0);
    return new Opened(
        run, OptionalLong.of(line.number()), census.members, census.messages, census.withMail);
  }

  @Override
  public StoredEntry find(String id) throws IOException {
    Fence fence = writer().fence();
    try {
      Optional<Entry> entry =
          SectionReader.find(section, (layer, tier) -> blocks.find(id, layer, tier));
      return entry.isPresent() ? Entries.decode(entry.get()) : StoredEntry.empty(id);
    } catch (DamageException e) {
      // A later run deletes what this one still reads, and that is no damage.
      fence.check();
      throw new CheckpointException(
          "Member '%s' of %s cannot be read: %s. Restart to fall back to a whole line, or restore the store from a backup."
              .formatted(id, store.subject(), e.getMessage()),
          e);
    }
  }

  @Override
  public LineStore.Receipt commit(Collection<StoredEntry> changed) throws IOException {
    LineWriter.Committed line = writer().commit((tier, live) -> encode(changed, tier, live));
    section = line.section();
    blocks.forgetInlineLayers();
    return line.receipt();
  }

  @Override
  public boolean wasSuperseded() {
    return store.takeover().isDone();
  }

  @Override
  public String description() {
    return store.description();
  }

  @Override
  public void close() {
    LineWriter last = writer;
    writer = null;
    if (last != null) {
      last.close();
    }
  }

  private LineWriter writer() {
    LineWriter current = writer;
    if (current == null) {
      throw new IllegalStateException("The store must be open");
    }
    return current;
  }

  /** What the entries replace is not known, so {@code live} becomes an upper bound. */
  private static EntryCursor encode(Collection<StoredEntry> changed, long tier, LiveBytes live) {
    Map<String, Entry> byId = new HashMap<>();
    changed.forEach(entry -> byId.put(entry.id(), Entries.encode(entry, tier)));
    byId.values().forEach(live::add);
    return EntryCursor.of(byId.values().stream().sorted(Entry.ORDER).toList());
  }
}
