package io.pekkocic.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.plugin.Snapshots;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;

/** One process's view of a store, in which any operation can be given a fate. For one thread. */
final class FaultySnapshots implements Snapshots {
  enum Fate {
    SUCCEEDS,
    /** Fails, with no effect. */
    LOST,
    /** Takes effect, and fails. */
    UNANSWERED,
    /** Fails, and takes effect at {@link #landLateWrites}. */
    LATE
  }

  private interface Write {
    void run() throws IOException;
  }

  private final Snapshots store;
  private final List<Write> late = new ArrayList<>();
  private final Set<String> saved = new HashSet<>();

  /** Each operation's fate, by its number from 1. */
  LongFunction<Fate> fates = operation -> Fate.SUCCEEDS;

  long operations;
  long saves;
  long pieceReads;

  FaultySnapshots(Snapshots store) {
    this.store = store;
  }

  void crashAt(long crash, Fate fate) {
    fates = n -> n < crash ? Fate.SUCCEEDS : n == crash ? fate : Fate.LOST;
  }

  void landLateWrites() throws IOException {
    for (Write write : late) {
      write.run();
    }
    late.clear();
  }

  @Override
  public Optional<Snapshot> floor(String stream, long key) throws IOException {
    if (fates.apply(++operations) != Fate.SUCCEEDS) {
      throw new IOException("unreachable");
    }
    pieceReads += stream.endsWith("-pieces") ? 1 : 0;
    return store.floor(stream, key);
  }

  @Override
  public void save(Snapshot snapshot) throws IOException {
    saves++;
    String name = Snapshot.name(snapshot.stream(), snapshot.key());
    assertThat(saved.add(name) || name.contains("-runs.")).as("first use of " + name).isTrue();
    write(() -> store.save(snapshot));
  }

  @Override
  public void delete(String stream, long key) throws IOException {
    write(() -> store.delete(stream, key));
  }

  @Override
  public void deleteUpTo(String stream, long key) throws IOException {
    write(() -> store.deleteUpTo(stream, key));
  }

  private void write(Write write) throws IOException {
    Fate fate = fates.apply(++operations);
    if (fate == Fate.SUCCEEDS || fate == Fate.UNANSWERED) {
      write.run();
    } else if (fate == Fate.LATE) {
      late.add(write);
    }
    if (fate != Fate.SUCCEEDS) {
      throw new IOException("unreachable");
    }
  }
}
