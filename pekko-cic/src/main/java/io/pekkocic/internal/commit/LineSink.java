package io.pekkocic.internal.commit;

import io.pekkocic.internal.store.LineStore;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stores drafts, one at a time, while the keeper goes on. */
public interface LineSink {
  /** How a write ended: with a receipt, with a failure, or with neither if nothing had changed. */
  record Outcome(
      Draft draft,
      LineStore.@Nullable Receipt receipt,
      Duration time,
      @Nullable Exception failure) {}

  /**
   * Starts a write, and calls {@code done} from any thread when it has ended.
   *
   * @param removed the ids to delete from the store
   */
  void write(Draft draft, Set<String> removed, Consumer<Outcome> done);

  /** Tells whether the write under way needs the processor, and is not waiting for the store. */
  default boolean isEncoding() {
    return false;
  }
}
