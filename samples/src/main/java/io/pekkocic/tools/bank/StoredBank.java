package io.pekkocic.tools.bank;

import io.pekkocic.internal.store.StoredGroup;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.inspect.SnapshotTable;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.util.Optional;
import java.util.Properties;

/** What a bank's newest line holds: the transfers received, and those in transit. */
record StoredBank(long transfers, long inTransit) {

  /** Reads the database as {@code cic inspect} does. It must hold a line. */
  static StoredBank read(String databaseUrl) throws IOException {
    try (SnapshotTable table = SnapshotTable.connect(databaseUrl, new Properties(), "snapshot")) {
      StoredGroup group = StoredGroup.read(() -> table, Optional.empty()).get(0);
      return of(group.load(group.lines().get(0).line()));
    } catch (DamageException e) {
      throw new IOException("The bank's line is damaged: " + e.getMessage(), e);
    }
  }

  private static StoredBank of(StoredLine line) {
    long transfers = 0;
    long inTransit = 0;
    for (String id : MemberView.idsIn(line)) {
      MemberView account = MemberView.of(line, id, true);
      inTransit += account.inTransit();
      transfers +=
          Optional.ofNullable(account.contents())
              .map(contents -> contents.state())
              .map(state -> state.value())
              .map(json -> Json.read(json, Statement.class).received())
              .orElse(0L);
    }
    return new StoredBank(transfers, inTransit);
  }
}
