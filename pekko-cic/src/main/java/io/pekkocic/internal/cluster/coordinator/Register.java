package io.pekkocic.internal.cluster.coordinator;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.store.SharedLineStore;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.layers.BaseLayers;
import io.pekkocic.internal.store.layers.Layer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the next record will say: the layout, each node's share, and the base below the shares.
 *
 * <p>A node's share joins the base whenever it gives up a shard. So no two shares have the same
 * member, and a node finds any of its members in its own share or else in the base.
 */
final class Register {
  private record Share(List<Layer> layers, long attempt) {}

  private final Map<Integer, Layout.Seat> seats = new LinkedHashMap<>();
  private final Map<String, Layout.Tenure> shards = new LinkedHashMap<>();
  private final Map<Integer, Share> shares = new LinkedHashMap<>();
  private List<Layer> base;
  private long seals;
  private long losses;
  private long merges;
  private int caretaker;
  private long nextVersion;

  // Null while they have changed since the last record.
  private @Nullable Layout layout;
  private byte[] layoutBytes = {};
  private boolean changed = true;

  /** What one record says, as far as nodes hear of it. */
  record Contents(Layout layout, List<Layer> base, Map<Integer, Long> attempts) {}

  /** Goes on from a stored line. Without its notes, all its layers are the base. */
  Register(SharedLineStore.Line line, long run) {
    nextVersion = Keys.of(run, 1);
    base = line.layers();
    if (line.layout().length > 0) {
      try {
        read(line);
      } catch (DamageException e) {
        throw new CheckpointException("The notes in the newest record cannot be read.", e);
      }
    }
  }

  private void read(SharedLineStore.Line line) throws DamageException {
    Layout stored = Layout.EMPTY.after(new Decoder(line.layout()).whole(Layout.Change::read));
    seats.putAll(stored.seats());
    shards.putAll(stored.shards());
    seals = stored.counts().seals();
    losses = stored.counts().losses();
    merges = stored.counts().merges();
    caretaker = stored.counts().caretaker();
    Decoder in = new Decoder(line.shares());
    for (int node : seats.keySet()) {
      int count = in.numberUpTo(base.size());
      shares.put(node, new Share(List.copyOf(base.subList(0, count)), in.number()));
      base = base.subList(count, base.size());
    }
  }

  Map<Integer, Layout.Seat> seats() {
    return seats;
  }

  int ownerOf(String shard) {
    Layout.Tenure tenure = shards.get(shard);
    return tenure == null ? Layout.NOBODY : tenure.node();
  }

  void admit(int node, String name) {
    seats.put(node, new Layout.Seat(name, 0));
    shares.put(node, new Share(List.of(), 0));
    layoutChanged();
  }

  void grant(String shard, int node) {
    shards.put(shard, new Layout.Tenure(node, nextVersion));
    layoutChanged();
  }

  /** Notes that an attempt counts. Null stands for layers that it did not change. */
  void commit(int node, long attempt, @Nullable List<Layer> layers) {
    shares.put(node, new Share(layers != null ? layers : shareOf(node).layers(), attempt));
    changed = true;
  }

  /** Frees some of a node's shards, and moves its share to the base. */
  void release(int node, Collection<String> released) {
    released.forEach(
        shard -> shards.computeIfPresent(shard, (same, held) -> held.node() == node ? null : held));
    Share share = shareOf(node);
    base = Stream.concat(share.layers().stream(), base.stream()).toList();
    shares.put(node, new Share(List.of(), share.attempt()));
    seats.computeIfPresent(node, (same, seat) -> new Layout.Seat(seat.name(), seat.seals() + 1));
    seals++;
    layoutChanged();
  }

  void remove(int node, boolean lost) {
    release(node, List.copyOf(shards.keySet()));
    seats.remove(node);
    shares.remove(node);
    losses += lost ? 1 : 0;
  }

  /** Takes a merge, unless another has come first. Shares that joined since lie above it. */
  void merge(Frame.Merged merged) {
    BaseLayers.Merge merge = merged.merge();
    if (merged.merges() == merges) {
      int end = base.size() - merge.older();
      List<Layer> next = new ArrayList<>(base.subList(0, end - merge.count()));
      if (merge.layer().size() > 0) {
        next.add(merge.layer());
      }
      next.addAll(base.subList(end, base.size()));
      base = next;
      merges++;
      layoutChanged();
    }
  }

  /** Has the node with this name look after the base, or else the one that joined first. */
  void appointCaretaker(String preferred) {
    int chosen = Layout.NOBODY;
    for (Map.Entry<Integer, Layout.Seat> seat : seats.entrySet()) {
      if (chosen == Layout.NOBODY || seat.getValue().name().equals(preferred)) {
        chosen = seat.getKey();
      }
    }
    if (chosen != caretaker) {
      caretaker = chosen;
      layoutChanged();
    }
  }

  /** Calls for a record, even if it says nothing new. */
  void markChanged() {
    changed = true;
  }

  boolean hasChanged() {
    return changed;
  }

  /** Returns the next record's contents. Changes from now on are for the one after it. */
  Contents take() {
    changed = false;
    if (layout == null) {
      layout =
          new Layout(
              new Layout.Counts(nextVersion++, seals, losses, merges, caretaker),
              new LinkedHashMap<>(seats),
              new LinkedHashMap<>(shards));
      Encoder out = new Encoder();
      layout.whole().write(out);
      layoutBytes = out.toBytes();
    }
    Map<Integer, Long> attempts = new HashMap<>();
    shares.forEach((node, share) -> attempts.put(node, share.attempt()));
    return new Contents(layout, base, attempts);
  }

  /** Returns the stored form of what has just been taken. */
  SharedLineStore.Line toLine() {
    List<Layer> layers = new ArrayList<>();
    Encoder out = new Encoder();
    for (int node : seats.keySet()) {
      Share share = shareOf(node);
      layers.addAll(share.layers());
      out.number(share.layers().size()).number(share.attempt());
    }
    layers.addAll(base);
    return new SharedLineStore.Line(layers, out.toBytes(), layoutBytes);
  }

  private Share shareOf(int node) {
    return Objects.requireNonNull(shares.get(node));
  }

  private void layoutChanged() {
    layout = null;
    changed = true;
  }
}
