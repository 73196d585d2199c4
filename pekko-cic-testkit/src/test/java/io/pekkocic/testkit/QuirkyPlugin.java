package io.pekkocic.testkit;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.pekko.dispatch.Futures;
import org.apache.pekko.persistence.SelectedSnapshot;
import org.apache.pekko.persistence.SnapshotMetadata;
import org.apache.pekko.persistence.SnapshotSelectionCriteria;
import org.apache.pekko.persistence.snapshot.japi.SnapshotStore;
import scala.concurrent.Future;

/** A table in memory that all actor systems share, with one of the quirks of real plugins. */
final class QuirkyPlugin extends SnapshotStore {
  enum Quirk {
    REFUSES_OVER_400_KB,
    REFUSES_OVER_64_KB,
    CUTS_AT_64_KB,
    CUTS_AT_16_KB,
    LOADS_THE_LAST_SAVED,
    LOADS_THE_LAST_SAVED_AND_IGNORES_LOWER_BOUNDS,
    /** A load does not see the latest save. */
    LAGS,
    /** A load does not see what another actor system saved lately. */
    LAGS_ON_OTHER_NODES,
    CANNOT_DELETE,
    DELETES_NOTHING
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Row(SnapshotMetadata at, byte[] bytes, long order, QuirkyPlugin writer) {}

  private static final List<Row> ROWS = new ArrayList<>();
  private static long saves;

  private final Quirk quirk;

  QuirkyPlugin(Config config) {
    quirk = config.getEnum(Quirk.class, "quirk");
  }

  static Config with(Quirk quirk) {
    return ConfigFactory.parseString(
        """
        pekko.cic.store.plugin = quirky
        quirky { class = "%s", quirk = %s }
        """
            .formatted(QuirkyPlugin.class.getName(), quirk));
  }

  /** Empties the table, and returns how many rows it had. */
  static int clear() {
    synchronized (ROWS) {
      int rows = ROWS.size();
      ROWS.clear();
      return rows;
    }
  }

  @Override
  public Future<Optional<SelectedSnapshot>> doLoadAsync(String id, SnapshotSelectionCriteria by) {
    boolean ignoresLower = quirk == Quirk.LOADS_THE_LAST_SAVED_AND_IGNORES_LOWER_BOUNDS;
    boolean byTime = ignoresLower || quirk == Quirk.LOADS_THE_LAST_SAVED;
    var bounds =
        ignoresLower ? SnapshotSelectionCriteria.create(by.maxSequenceNr(), by.maxTimestamp()) : by;
    synchronized (ROWS) {
      return Futures.successful(
          ROWS.stream()
              .filter(within(id, bounds).and(this::isVisible))
              .max(Comparator.comparingLong(row -> byTime ? row.order : row.at.sequenceNr()))
              .map(row -> SelectedSnapshot.create(row.at, row.bytes)));
    }
  }

  @Override
  public Future<Void> doSaveAsync(SnapshotMetadata at, Object snapshot) {
    byte[] bytes = (byte[]) snapshot;
    int limit =
        switch (quirk) {
          case REFUSES_OVER_400_KB -> 400_000;
          case REFUSES_OVER_64_KB, CUTS_AT_64_KB -> 65_535;
          case CUTS_AT_16_KB -> 16_384;
          default -> Integer.MAX_VALUE;
        };
    if (bytes.length > limit && quirk.name().startsWith("REFUSES")) {
      return Futures.failed(new IOException("The item is too large"));
    }
    synchronized (ROWS) {
      ROWS.add(new Row(at, Arrays.copyOf(bytes, Math.min(bytes.length, limit)), ++saves, this));
    }
    return Futures.successful(null);
  }

  @Override
  public Future<Void> doDeleteAsync(SnapshotMetadata at) {
    long key = at.sequenceNr();
    return doDeleteAsync(
        at.persistenceId(), SnapshotSelectionCriteria.create(key, Long.MAX_VALUE, key, 0));
  }

  @Override
  public Future<Void> doDeleteAsync(String id, SnapshotSelectionCriteria criteria) {
    if (quirk == Quirk.CANNOT_DELETE) {
      return Futures.failed(new UnsupportedOperationException());
    }
    synchronized (ROWS) {
      ROWS.removeIf(within(id, criteria).and(row -> quirk != Quirk.DELETES_NOTHING));
    }
    return Futures.successful(null);
  }

  private boolean isVisible(Row row) {
    int lag =
        switch (quirk) {
          case LAGS -> 1;
          case LAGS_ON_OTHER_NODES -> row.writer.equals(this) ? 0 : 10;
          default -> 0;
        };
    return row.order <= saves - lag;
  }

  private static Predicate<Row> within(String id, SnapshotSelectionCriteria criteria) {
    return row -> row.at.persistenceId().equals(id) && criteria.matches(row.at);
  }
}
