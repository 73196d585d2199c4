package io.pekkocic.internal.store.records;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.SnapshotSource;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A copy of a line's record, which keeps the line's pieces from being cleaned up.
 *
 * @param name that of the savepoint, or null for a line of the history, which expires
 */
public record Pin(long key, @Nullable String name, Instant pinnedAt, LineRecord line) {

  public static Pin open(Snapshot snapshot) throws DamageException {
    return snapshot.open(
        in ->
            new Pin(
                snapshot.key(),
                in.flag() ? in.text() : null,
                Instant.ofEpochMilli(in.number()),
                LineRecord.read(in.number(), Snapshot.VERSION, in)));
  }

  /** Reads the pins that are undamaged, newest first. */
  public static List<Pin> readable(SnapshotSource source, Streams streams) throws IOException {
    List<Pin> pins = new ArrayList<>();
    for (Snapshot snapshot : source.newestFirst(streams.pins())) {
      try {
        pins.add(open(snapshot));
      } catch (DamageException reportedByInspect) {
        // It names no line that could be loaded.
      }
    }
    return pins;
  }

  /** The name under which a pin that cannot be read is listed and deleted. */
  public static String nameOfDamaged(Snapshot snapshot) {
    return "damaged-" + Long.toHexString(snapshot.key());
  }

  Snapshot seal(Streams streams) {
    Encoder body = new Encoder().flag(name != null);
    if (name != null) {
      body.text(name);
    }
    line.write(body.number(pinnedAt.toEpochMilli()).number(line.key()));
    return Snapshot.seal(streams.pins(), key, body.toBytes());
  }
}
