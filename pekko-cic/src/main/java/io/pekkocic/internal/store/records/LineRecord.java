package io.pekkocic.internal.store.records;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Layer;
import io.pekkocic.internal.store.layers.Section;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * The snapshot that makes a line count. It is written after all the pieces that it names.
 *
 * @param returns the values of {@code recovery.line} that have taken the group back, so that none
 *     does so again
 * @param cluster what a running cluster needs to go on from this line. Nobody else reads it.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LineRecord(
    long key,
    String group,
    Instant storedAt,
    List<Section> sections,
    List<String> returns,
    byte[] cluster) {
  public static final byte[] NO_CLUSTER = {};

  public LineRecord(
      long key, String group, Instant storedAt, List<Section> sections, List<String> returns) {
    this(key, group, storedAt, sections, returns, NO_CLUSTER);
  }

  public static LineRecord open(Snapshot snapshot) throws DamageException {
    return snapshot.open(in -> read(snapshot.key(), snapshot.version(), in));
  }

  static LineRecord read(long key, int version, Decoder in) throws DamageException {
    return new LineRecord(
        key,
        in.text(),
        Instant.ofEpochMilli(in.number()),
        in.list(section -> Section.read(section, version)),
        version > 1 ? in.list(Decoder::text) : List.of(),
        version > 1 ? in.bytes() : NO_CLUSTER);
  }

  public Snapshot seal(Streams streams) {
    return Snapshot.seal(streams.lines(), key, write(new Encoder()).toBytes());
  }

  Encoder write(Encoder out) {
    return out.text(group)
        .number(storedAt.toEpochMilli())
        .list(sections, Section::write)
        .list(returns, (line, o) -> o.text(line))
        .bytes(cluster);
  }

  public Stream<Long> pieceKeys() {
    return sections.stream().flatMap(Section::pieces).map(Layer.Piece::key);
  }

  public long number() {
    return Keys.count(key);
  }
}
