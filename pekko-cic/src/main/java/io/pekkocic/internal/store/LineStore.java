package io.pekkocic.internal.store;

import io.pekkocic.internal.store.format.StoredLine;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Keeps one group's lines. Calls block, and come from one thread. */
public interface LineStore extends AutoCloseable {

  /**
   * Loads the newest line that is whole. It comes before any commit, and may be called again after
   * an {@code IOException}.
   *
   * @return empty only if the store has never held a line of this group
   * @throws IOException if the store cannot be reached now
   * @throws io.pekkocic.CheckpointException if trying again cannot help: no line is whole, the
   *     format is newer than this release, or another process has the store
   */
  Optional<StoredLine> load() throws IOException;

  /**
   * Stores the next line, and returns once it is durable.
   *
   * @throws IOException if the line may or may not count; the next call's changes are again
   *     relative to the last line that succeeded
   */
  Receipt commit(LineChanges changes) throws IOException;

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
