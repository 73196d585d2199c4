package io.pekkocic.internal.store;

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
 * @param returns the lines that {@code recovery.line} has taken the group back to, so that it does
 *     not do so again
 */
record LineRecord(
    long key, String group, Instant storedAt, List<Section> sections, List<Long> returns) {
  static LineRecord open(Snapshot snapshot) throws DamageException {
    return snapshot.open(
        in ->
            new LineRecord(
                snapshot.key(),
                in.text(),
                Instant.ofEpochMilli(in.number()),
                in.list(Section::read),
                snapshot.version() > 1 ? in.list(Decoder::number) : List.of()));
  }

  Snapshot seal(Streams streams) {
    Encoder body =
        new Encoder()
            .text(group)
            .number(storedAt.toEpochMilli())
            .list(sections, Section::write)
            .list(returns, (line, out) -> out.number(line));
    return Snapshot.seal(streams.lines(), key, body.toBytes());
  }

  Stream<Long> pieceKeys() {
    return sections.stream().flatMap(Section::pieces).map(Layer.Piece::key);
  }

  long number() {
    return Keys.count(key);
  }
}
