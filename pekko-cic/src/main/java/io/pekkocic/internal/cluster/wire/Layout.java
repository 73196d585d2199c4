package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which nodes take part in the group, and which of them keeps each shard. A layout is stored before
 * any node hears of it.
 *
 * @param seats by node, in the order in which they joined
 */
public record Layout(Counts counts, Map<Integer, Seat> seats, Map<String, Tenure> shards) {
  /** No node has this id. */
  public static final int NOBODY = 0;

  public static final Layout EMPTY = new Layout(new Counts(0, 0, 0, 0, NOBODY), Map.of(), Map.of());

  /**
   * What has happened so far.
   *
   * @param version rises with each change, also from one coordinator to the next
   * @param seals how often a share has joined the base
   * @param losses how many nodes have gone without leaving
   * @param merges how often layers of the base have been merged
   * @param caretaker the node that looks after the base
   */
  public record Counts(long version, long seals, long losses, long merges, int caretaker) {}

  /**
   * A node.
   *
   * @param name where its packets go
   * @param seals how often its own share has joined the base
   */
  public record Seat(String name, long seals) {}

  /** A node's hold on a shard, which began with version {@code since} of the layout. */
  public record Tenure(int node, long since) {}

  /**
   * How a layout differs from an earlier one.
   *
   * @param whole whether the earlier one is {@link #EMPTY}
   * @param seats empty if they are as they were
   * @param shards those that changed hands, held by {@link #NOBODY} if they are free
   */
  public record Change(
      boolean whole, Counts counts, Map<Integer, Seat> seats, Map<String, Tenure> shards) {

    public void write(Encoder out) {
      out.flag(whole).number(counts.version).number(counts.seals).number(counts.losses);
      out.number(counts.merges).int32(counts.caretaker);
      out.list(
          seats.entrySet(),
          (seat, o) ->
              o.int32(seat.getKey()).text(seat.getValue().name).number(seat.getValue().seals));
      Map<Tenure, List<String>> byTenure = new LinkedHashMap<>();
      shards.forEach(
          (shard, tenure) ->
              byTenure.computeIfAbsent(tenure, first -> new ArrayList<>()).add(shard));
      out.list(
          byTenure.entrySet(),
          (held, o) ->
              o.int32(held.getKey().node)
                  .number(held.getKey().since)
                  .list(held.getValue(), (shard, same) -> same.text(shard)));
    }

    public static Change read(Decoder in) throws DamageException {
      boolean whole = in.flag();
      Counts counts = new Counts(in.number(), in.number(), in.number(), in.number(), in.int32());
      Map<Integer, Seat> seats = new LinkedHashMap<>();
      in.list(seat -> Map.entry(seat.int32(), new Seat(seat.text(), seat.number())))
          .forEach(seat -> seats.put(seat.getKey(), seat.getValue()));
      Map<String, Tenure> shards = new LinkedHashMap<>();
      in.list(held -> Map.entry(new Tenure(held.int32(), held.number()), held.list(Decoder::text)))
          .forEach(held -> held.getValue().forEach(shard -> shards.put(shard, held.getKey())));
      return new Change(whole, counts, seats, shards);
    }
  }

  public long version() {
    return counts.version;
  }

  public Change whole() {
    return new Change(true, counts, seats, shards);
  }

  public Change since(Layout earlier) {
    Map<String, Tenure> changed = new LinkedHashMap<>();
    for (String shard : shardsChangedSince(earlier)) {
      changed.put(shard, shards.getOrDefault(shard, new Tenure(NOBODY, 0)));
    }
    return new Change(false, counts, seats.equals(earlier.seats) ? Map.of() : seats, changed);
  }

  public Layout after(Change change) {
    Map<String, Tenure> next = new LinkedHashMap<>(change.whole ? Map.of() : shards);
    next.putAll(change.shards);
    next.values().removeIf(tenure -> tenure.node == NOBODY);
    return new Layout(change.counts, change.seats.isEmpty() ? seats : change.seats, next);
  }

  public Set<String> shardsChangedSince(Layout earlier) {
    return Stream.concat(earlier.shards.keySet().stream(), shards.keySet().stream())
        .filter(shard -> !Objects.equals(shards.get(shard), earlier.shards.get(shard)))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
