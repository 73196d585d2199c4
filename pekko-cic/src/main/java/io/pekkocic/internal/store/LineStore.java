package io.pekkocic.internal.store;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.format.StoredLine;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;

/** Keeps one group's lines. Calls block, and come from one thread. */
public interface LineStore extends AutoCloseable {

  /**
   * Loads the newest line that is whole. It comes before any commit, and may be called again after
   * an {@code IOException}.
   *
   * @return empty only if the store has never held a line of this group
   * @throws IOException if the store cannot be reached now
   * @throws CheckpointException if trying again cannot help: no line is whole, the format is newer
   *     than this release, or another process has the store
   */
  Optional<StoredLine> load() throws IOException;

  /**
   * Stores the next line, and returns once it is durable and every later process will find it.
   *
   * @param changes those with the same id apply in this order
   * @throws IOException if the line may or may not count; the next call's changes are again
   *     relative to the last line that succeeded
   * @throws CheckpointException if another process has opened the group
   */
  Receipt commit(List<? extends MemberChange> changes) throws IOException;

  /** As {@link #commit(List)}. */
  default Receipt commit(LineChanges changes) throws IOException {
    return commit(changes.byMember());
  }

  /**
   * Calls {@code listener}, on any thread, when another process is seen to have opened the group.
   * From this call on, a loaded store looks for that even while there is nothing to commit.
   */
  void onTakeover(Consumer<CheckpointException> listener);

  /**
   * Hurries the clean-up that follows a commit, which needs a running actor system. The stage
   * completes when it is done, or has had its time. Any thread may call this.
   */
  CompletionStage<Void> finishCleanUp();

  /** Names the store in messages for an operator, such as the plugin and its directory. */
  String description();

  @Override
  void close();

  /** A stored line's number, and the bytes written for it. */
  record Receipt(long line, long bytes) {}
}
