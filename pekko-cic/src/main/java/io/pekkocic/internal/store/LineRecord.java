package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Keys;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.layers.Section;
import java.time.Instant;
import java.util.List;

/** The snapshot that makes a line count. It is written after all the pieces that it names. */
record LineRecord(long key, String group, Instant storedAt, List<Section> sections) {

  static LineRecord open(Snapshot snapshot) throws DamageException {
    return snapshot.open(
        in ->
            new LineRecord(
                snapshot.key(),
                in.text(),
                Instant.ofEpochMilli(in.number()),
                in.list(Section::read)));
  }

  Snapshot seal(Streams streams) {
    Encoder body =
        new Encoder().text(group).number(storedAt.toEpochMilli()).list(sections, Section::write);
    return Snapshot.seal(streams.lines(), key, body.toBytes());
  }

  long number() {
    return Keys.count(key);
  }
}
