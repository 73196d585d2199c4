package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.layers.BaseLayers;
import io.pekkocic.internal.store.layers.BlockCache;
import io.pekkocic.internal.store.layers.Chunker;
import io.pekkocic.internal.store.layers.Compaction;
import io.pekkocic.internal.store.layers.Entry;
import io.pekkocic.internal.store.layers.EntryIndex;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.LayerWriter;
import io.pekkocic.internal.store.layers.Level;
import io.pekkocic.internal.store.layers.LiveBytes;
import io.pekkocic.internal.store.layers.PieceKeys;
import io.pekkocic.internal.store.layers.Section;
import io.pekkocic.internal.store.layers.SectionReader;
import io.pekkocic.internal.store.layers.SectionWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One node's way to its members in a cluster's store. The node writes a stack of layers of its own,
 * its share, which lies over the base: the layers that no node writes to any more.
 *
 * <p>Nothing that it writes counts until the coordinator's record names it, and it deletes only
 * what no record has named. Its methods are for one thread and never block. The jobs that they
 * return do, on any thread.
 */
public final class NodeStore {
  private static final Logger log = LoggerFactory.getLogger(NodeStore.class);

  private static final int CACHED_PIECES = 64;

  /** Less than in one JVM, since the base may hold an old copy of every member besides. */
  private static final int SPACE_FACTOR = 2;

  /**
   * With this many pieces' worth of tombstones, the share should join the base to be rid of them.
   */
  private static final int PIECES_OF_TOMBSTONES = 8;

  private final GroupStore store;
  private final SectionReader reader;
  private final BlockCache blocks;
  private final PieceKeys keys = new PieceKeys(0);
  private final LayerWriter writer;
  // The stored entries of the members that the node has loaded.
  private final Map<String, Entry> outlines = new HashMap<>();
  private Share share = new Share();
  private List<Layer> base = List.of();
  private long claim;
  private long leasedFrom;
  private volatile long claimSeen;
  private long baseMergeFrom = Long.MAX_VALUE;

  /** The node's layers, from one time that they joined the base to the next. */
  private final class Share {
    private @Nullable SectionWriter section;
    List<Level> levels = List.of();
    // The piece that holds each inline layer: records carry no node's bytes.
    Map<Layer, Layer> published = Map.of();
    long tombstones;

    SectionWriter section() {
      if (section == null) {
        section =
            store.sectionWriter(
                keys,
                (all, changed, tuning) ->
                    Compaction.levelsToMerge(all, changed, tuning, SPACE_FACTOR, tombstones));
      }
      return section;
    }
  }

  NodeStore(GroupStore store) {
    this.store = store;
    reader = store.sectionReader();
    blocks = new BlockCache(reader, (long) CACHED_PIECES * store.tuning().pieceBytes());
    writer =
        new LayerWriter(
            store.snapshots(), pieces(), keys, store.executors().writes(), store.tuning());
  }

  /** Takes keys from this one on, as the coordinator that holds this claim allows. */
  public void lease(long firstKey, long coordinatorsClaim) {
    keys.skipTo(firstKey);
    claim = coordinatorsClaim;
    leasedFrom = firstKey;
  }

  /**
   * Takes a new base.
   *
   * @param sealed whether the node's share has become part of it
   */
  public void rebase(List<Layer> layers, boolean sealed) {
    base = layers;
    if (sealed) {
      share = new Share();
      outlines.replaceAll((id, entry) -> entry.outline(tier -> LiveBytes.FOREIGN));
    }
  }

  public boolean shouldJoinBase() {
    return share.tombstones > (long) PIECES_OF_TOMBSTONES * store.tuning().pieceBytes();
  }

  /** Begins to load a member that is not loaded, from the line as it is now. */
  public Load load(String id) {
    return new Load(id);
  }

  /** The load of one member. Any number may run at once, also beside a write. */
  public final class Load {
    private final String id;
    private final Share from = share;
    private final List<Level> own = share.levels;
    private final List<Layer> below = base;
    private final LineBuilder contents = new LineBuilder();
    private @Nullable Entry outline;

    private Load(String id) {
      this.id = id;
    }

    /** Reads the member. Pieces may also be missing because a later line has replaced them. */
    public void run() throws IOException, DamageException {
      List<Layer> layers = Stream.concat(own.stream().map(Level::layer), below.stream()).toList();
      Optional<Entry> found =
          SectionReader.find(
              new Section(Section.MAIN, layers),
              (layer, fromBottom) -> blocks.find(id, layer, tierAt(layers.size() - fromBottom)));
      if (found.isPresent()) {
        contents.add(found.get());
        outline = found.get().outline(tier -> tier);
      }
    }

    private long tierAt(long depth) {
      return depth < own.size() ? own.get((int) depth).tier() : LiveBytes.FOREIGN;
    }

    /** Returns what was read, as a line of at most one member, which may be written from now on. */
    public StoredLine take() {
      if (outline != null) {
        outlines.put(id, from == share ? outline : outline.outline(tier -> LiveBytes.FOREIGN));
      }
      return contents.build(0, Instant.EPOCH);
    }
  }

  public void unload(String id) {
    outlines.remove(id);
  }

  /** Begins to write changes to loaded members. Any earlier write has ended, for good or ill. */
  public Write write(List<? extends MemberChange> changes) {
    return new Write(changes);
  }

  /** The node's share as it will be if the next line counts. */
  public final class Write implements EntryIndex {
    private final List<? extends MemberChange> changes;
    private final Share of = share;
    private final SectionWriter section = share.section();
    private final Map<Layer, Layer> publishedBefore = share.published;
    private final long expectedClaim = claim;
    private final long deletableFrom = leasedFrom;
    private final long mergeFrom = Math.min(baseMergeFrom, keys.next());
    private final Map<String, Entry> entries = new HashMap<>();
    private final Map<Layer, Layer> published = new HashMap<>();
    private final List<Layer> layers = new ArrayList<>();
    private SectionWriter.@Nullable Draft draft;

    private Write(List<? extends MemberChange> changes) {
      this.changes = changes;
      for (MemberChange change : changes) {
        entries.computeIfAbsent(change.id(), outlines::get);
      }
      if (!base.isEmpty()) {
        section.lieOverOthers();
      }
    }

    /** Writes the pieces, and returns the share's layers. */
    public List<Layer> run() throws IOException {
      requireCoordinatorsStore();
      deleteLeftovers();
      Chunker chunker = new Chunker(store.tuning().chunkBytes());
      try {
        SectionWriter.Draft prepared =
            section.prepare((tier, live) -> new ChangedEntries(changes, this, chunker, tier, live));
        for (Layer layer : prepared.section().layers()) {
          layers.add(layer instanceof Layer.Inline ? publish(layer) : layer);
        }
        draft = prepared;
        return layers;
      } catch (DamageException e) {
        throw new IOException(
            "The store of %s has lost data that the next line needs: %s. Put it back, and commits resume; or restore a backup and restart."
                .formatted(store.subject(), e.getMessage()));
      }
    }

    private Layer publish(Layer inline) throws IOException, DamageException {
      Layer packed = publishedBefore.get(inline);
      if (packed == null) {
        packed = writer.write(reader.entries(inline, 0), 0).layer();
      }
      published.put(inline, packed);
      return packed;
    }

    /** A node that wrote to another store would have lines name pieces that nobody can find. */
    private void requireCoordinatorsStore() throws IOException {
      if (claimSeen != expectedClaim) {
        if (store.snapshots().exactly(store.streams().runs(), expectedClaim).isEmpty()) {
          throw new IOException(
              "This node does not find its coordinator's claim in the store of %s. Give all nodes the same store."
                  .formatted(store.subject()));
        }
        claimSeen = expectedClaim;
      }
    }

    /** Deletes the pieces of earlier writes that failed, or that no line took. */
    private void deleteLeftovers() {
      NavigableSet<Long> leftovers = keys.inUseBelow(Math.min(mergeFrom, section.horizon()));
      section.current().pieces().forEach(piece -> leftovers.remove(piece.key()));
      keys.release(leftovers);
      // A record of an earlier coordinator may name them after all, and a savepoint that record.
      leftovers.headSet(deletableFrom).clear();
      if (!leftovers.isEmpty()) {
        store.executors().background().execute(() -> delete(leftovers));
      }
    }

    @Override
    public @Nullable Entry remove(String id) {
      return entries.remove(id);
    }

    @Override
    public void add(Entry entry) {
      entries.put(entry.id(), entry.outline(tier -> tier));
    }

    /** After a run: of the node's pieces below this key, later lines add none to this one's. */
    public long horizon() {
      return Math.min(baseMergeFrom, section.horizon());
    }

    /**
     * Makes this the node's share, now that a record names it. Returns the bytes written lately.
     */
    public long confirm() {
      SectionWriter.Draft stored = Objects.requireNonNull(draft);
      for (MemberChange change : changes) {
        Entry now = entries.get(change.id());
        if (now != null) {
          outlines.put(change.id(), now);
        } else if (outlines.remove(change.id()) != null && !base.isEmpty()) {
          of.tombstones += change.id().length() + Integer.BYTES;
        }
      }
      publishedBefore.keySet().stream()
          .filter(old -> !published.containsKey(old))
          .forEach(blocks::forget);
      of.published = published;
      of.levels = stored.levels();
      release(layers);
      section.confirm(stored);
      return store.snapshots().takeBytesSaved();
    }
  }

  /** Returns a key that is at most that of any piece which this node may yet bring into a line. */
  public long horizon() {
    NavigableSet<Long> unnamed = keys.inUseBelow(Long.MAX_VALUE);
    return unnamed.isEmpty() ? keys.next() : unnamed.first();
  }

  /** Returns the job that looks through the base for members with mail. */
  public Callable<BaseLayers.Mail> searchBase() {
    List<Layer> layers = base;
    return () -> new BaseLayers(layers, reader).findMail(blocks);
  }

  /** Returns the job that merges some of the base, if that is due. {@link #baseMerged} follows. */
  public Optional<Callable<BaseLayers.Merge>> mergeBase() {
    BaseLayers layers = new BaseLayers(base, reader);
    int count = layers.countToMerge(store.tuning());
    if (count == 0) {
      return Optional.empty();
    }
    baseMergeFrom = keys.next();
    return Optional.of(() -> layers.merge(count, writer));
  }

  /** Notes that a merge has failed, or that its layer is about to be offered to the coordinator. */
  public void baseMerged(Optional<Layer> merged) {
    release(merged.stream().toList());
    baseMergeFrom = Long.MAX_VALUE;
  }

  /** From now on only the coordinator may delete these layers' pieces. */
  private void release(List<Layer> layers) {
    keys.release(
        layers.stream().flatMap(Layer::pieces).map(Layer.Piece::key).collect(Collectors.toSet()));
  }

  private void delete(Set<Long> leftovers) {
    try {
      for (long key : leftovers) {
        store.snapshots().delete(pieces(), key);
      }
    } catch (IOException | CheckpointException e) {
      log.debug("Unused pieces of {} stay until the coordinator sweeps", store.subject(), e);
    }
  }

  private String pieces() {
    return store.streams().pieces(Section.MAIN);
  }
}
