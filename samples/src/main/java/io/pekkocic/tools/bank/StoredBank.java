package io.pekkocic.tools.bank;

import io.pekkocic.internal.operations.Progress;
import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Streams;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.stores.Store;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a bank's newest line holds: the transfers received, and those in transit. */
record StoredBank(long transfers, long inTransit) {

  /** Reads the database as {@code cic inspect} does. It must hold a line. */
  static StoredBank read(String databaseUrl) throws IOException {
    try (ListedSnapshots table =
        Store.jdbc(databaseUrl, "snapshot", Optional.empty()).openToRead()) {
      StoredGroup group = StoredGroup.read(table, Streams.among(table.streams()).get(0));
      List<MemberView> accounts = new ArrayList<>();
      group.read(
          group.choose(Optional.empty()),
          line ->
              line.read("", Progress.UNHEARD, entry -> accounts.add(MemberView.of(entry, true))));
      return new StoredBank(
          accounts.stream().mapToLong(StoredBank::received).sum(),
          accounts.stream().mapToLong(MemberView::inTransit).sum());
    } catch (DamageException e) {
      throw new IOException("The bank's line is damaged: " + e.getMessage(), e);
    }
  }

  private static long received(MemberView account) {
    return Optional.ofNullable(account.contents())
        .map(contents -> contents.state())
        .map(state -> state.value())
        .map(json -> Json.read(json, Statement.class).received())
        .orElse(0L);
  }
}
