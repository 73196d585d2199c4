package io.pekkocic.internal.group;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.keeper.SoloKeeper;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.format.StoredLine;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Connects the keeper of a group in one JVM to its store. */
final class SoloStore implements KeeperThread.Setup {
  private static final long LOAD_RETRY = 250 * Clock.MILLISECOND;

  private final Group group;
  private final LineStore store;
  private final CommitWriter writer;
  private final SoloKeeper keeper;

  SoloStore(Group group, LineStore store) {
    this.group = group;
    this.store = store;
    writer = new CommitWriter(store, group.values(), group.storedMail());
    keeper = new SoloKeeper(group, group.roster(), group.events(), writer);
  }

  SoloKeeper keeper() {
    return keeper;
  }

  @Override
  public void beforeFirstEvent(BooleanSupplier stopping) {
    while (!stopping.getAsBoolean()) {
      long start = Clock.now();
      try {
        Optional<StoredLine> line = store.load();
        line.ifPresent(found -> group.noteRecovered());
        keeper.loaded(line, start);
        store.onTakeover(cause -> group.events().postUrgent(() -> takenOver(cause)));
        return;
      } catch (IOException e) {
        if (!stopping.getAsBoolean()) {
          // No member has started, so a shutdown has nothing to wait for.
          keeper.failFinalCommit(
              group.report().storeFailed("members wait until the store can be read", e));
          LockSupport.parkNanos(LOAD_RETRY);
        }
      } catch (RuntimeException e) {
        keeper.refuseAll(group.report().cannotStart(e));
        return;
      }
    }
  }

  private void takenOver(CheckpointException cause) {
    keeper.refuseAll(group.report().takenOver(cause));
  }

  @Override
  public void afterLastTurn() {
    writer.stop();
    store.close();
  }
}
