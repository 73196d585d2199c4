package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.layers.BaseLayers;
import io.pekkocic.internal.store.layers.KeyRange;
import io.pekkocic.internal.store.layers.Layer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The stores of a cluster's coordinator and of its only node, driven as their keepers would. */
final class OneNodeStore implements AutoCloseable {
  private static final byte[] NOTES = {1};
  private static final long KEYS_PER_LEASE = 1 << 20;

  private final SharedLineStore records;
  private final NodeStore node;
  private final Set<String> loaded = new HashSet<>();
  private List<Layer> share = List.of();
  private List<Layer> base = List.of();
  private long claim;
  private long lease;
  private long lastBatch;
  private long endOfRun;

  /** The run that was claimed, and the line that it starts from. */
  record Opened(long run, OptionalLong line) {}

  private record Replacement(
      String id, @Nullable StoredMember checkpoint, List<MessageBatch> batches)
      implements MemberChange {
    @Override
    public boolean dropsCheckpoint() {
      return checkpoint == null;
    }
  }

  OneNodeStore(SharedLineStore records, NodeStore node) {
    this.records = records;
    this.node = node;
  }

  OneNodeStore(GroupStore place) {
    this(new SnapshotSharedStore(place), new NodeStore(place));
  }

  Opened open(long knownLine) throws IOException {
    SharedLineStore.Opened opened = records.open(knownLine);
    long run = Keys.run(opened.claim());
    endOfRun = Keys.of(run + 1, 0);
    lastBatch = Keys.of(run, 0);
    base = opened.line().layers();
    claim = opened.claim();
    lease = Keys.of(run, 1);
    node.lease(lease, claim);
    node.rebase(base, false);
    return new Opened(
        run, opened.number() == 0 ? OptionalLong.empty() : OptionalLong.of(opened.number()));
  }

  StoredEntry find(String id) throws IOException {
    NodeStore.Load load = node.load(id);
    try {
      load.run();
    } catch (DamageException e) {
      throw unlessSuperseded(new CheckpointException(String.valueOf(e.getMessage()), e));
    }
    StoredLine found = load.take();
    loaded.add(id);
    return new StoredEntry(
        id,
        found.members().get(id),
        found.inTransit().getOrDefault(id, List.of()).stream()
            .flatMap(batch -> batch.messages().get().stream().skip(batch.delivered()))
            .toList());
  }

  /** Stores a line in which these entries replace their members' earlier ones. */
  LineStore.Receipt commit(Collection<StoredEntry> changed) throws IOException {
    List<MemberChange> changes = new ArrayList<>();
    for (StoredEntry entry : changed) {
      if (!loaded.contains(entry.id())) {
        find(entry.id());
      }
      MessageBatch mail = new MessageBatch(++lastBatch, 0, entry::inTransit);
      changes.add(
          new Replacement(
              entry.id(), entry.member(), entry.inTransit().isEmpty() ? List.of() : List.of(mail)));
    }
    NodeStore.Write write = node.write(changes);
    List<Layer> written;
    try {
      written = write.run();
    } catch (IOException e) {
      throw unlessSuperseded(e);
    }
    LineStore.Receipt receipt;
    try {
      receipt = record(written, base, write.horizon());
    } catch (IOException e) {
      // The record may count, so the node must not take the pieces for left over.
      lease += KEYS_PER_LEASE;
      node.lease(lease, claim);
      throw e;
    }
    share = written;
    return new LineStore.Receipt(receipt.line(), receipt.bytes() + write.confirm());
  }

  /** A coordinator that hears of a node's failure stores a record, and so meets its fence. */
  private <E extends Exception> E unlessSuperseded(E failure) throws IOException {
    if (!"unreachable".equals(failure.getMessage())) {
      record(share, base, node.horizon());
    }
    return failure;
  }

  /** Has the share join the base, as when the node gives up a shard, and merges that if due. */
  void seal() throws Exception {
    base = Stream.concat(share.stream(), base.stream()).toList();
    share = List.of();
    node.rebase(base, true);
    Optional<Callable<BaseLayers.Merge>> due = node.mergeBase();
    if (due.isPresent()) {
      BaseLayers.Merge merge = due.get().call();
      node.baseMerged(Optional.of(merge.layer()));
      base = Stream.concat(Stream.of(merge.layer()), base.stream().skip(merge.count())).toList();
      node.rebase(base, false);
    }
    record(share, base, node.horizon());
  }

  boolean shouldSeal() {
    return node.shouldJoinBase();
  }

  void unloadAll() {
    loaded.forEach(node::unload);
    loaded.clear();
  }

  BaseLayers.Mail searchBase() throws IOException {
    try {
      return node.searchBase().call();
    } catch (Exception e) {
      throw new IOException(e);
    }
  }

  private LineStore.Receipt record(List<Layer> own, List<Layer> below, long horizon)
      throws IOException {
    List<Layer> layers = Stream.concat(own.stream(), below.stream()).toList();
    return records.commit(
        new SharedLineStore.Line(layers, NOTES, NOTES), List.of(new KeyRange(horizon, endOfRun)));
  }

  @Override
  public void close() {
    records.close();
  }
}
