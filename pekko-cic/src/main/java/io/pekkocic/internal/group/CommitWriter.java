package io.pekkocic.internal.group;

import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.LineSink;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stores one line at a time, on a thread of its own, so that the line moves on meanwhile. */
final class CommitWriter implements LineSink {

  private record StateChange(Draft.State state, ValueConverter values) implements MemberChange {
    @Override
    public String id() {
      return state.ledger().id();
    }

    @Override
    public StoredMember checkpoint() {
      return values.toStored(state);
    }

    @Override
    public int preload() {
      SavedValue saved = state.saved().state();
      return saved == null ? 0 : saved.size();
    }
  }

  private record MailChange(Draft.Mail mail, StoredMail stored) implements MemberChange {
    @Override
    public String id() {
      return mail.ledger().id();
    }

    @Override
    public List<MessageBatch> batches() {
      return stored.batchesOf(mail);
    }

    @Override
    public int preload() {
      return StoredMail.preload(mail);
    }
  }

  private final LineStore store;
  private final ValueConverter values;
  private final StoredMail storedMail;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(task -> KeeperThread.daemon("writer", task));

  private volatile @Nullable Thread running;

  CommitWriter(LineStore store, ValueConverter values, StoredMail storedMail) {
    this.store = store;
    this.values = values;
    this.storedMail = storedMail;
  }

  @Override
  public void write(Draft draft, Set<String> removed, Consumer<Outcome> done) {
    thread.execute(
        () -> {
          running = Thread.currentThread();
          done.accept(store(draft, removed));
        });
  }

  @Override
  public boolean isEncoding() {
    Thread writer = running;
    return writer != null && writer.getState() == Thread.State.RUNNABLE;
  }

  void stop() {
    thread.shutdownNow();
  }

  private Outcome store(Draft draft, Set<String> removed) {
    long start = Clock.now();
    try {
      LineStore.Receipt receipt = store.commit(changesOf(draft, removed, values, storedMail));
      return new Outcome(draft, receipt, Duration.ofNanos(Clock.now() - start), null);
    } catch (IOException | RuntimeException e) {
      return new Outcome(draft, null, Duration.ZERO, e);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return new Outcome(draft, null, Duration.ZERO, new IOException(e));
    }
  }

  static List<MemberChange> changesOf(
      Draft draft, Set<String> removed, ValueConverter values, StoredMail storedMail) {
    List<MemberChange> changes =
        new ArrayList<>(removed.size() + draft.states().size() + draft.mail().size());
    removed.forEach(id -> changes.add(new MemberChange.Removal(id)));
    draft.states().forEach(state -> changes.add(new StateChange(state, values)));
    draft.mail().forEach(mail -> changes.add(new MailChange(mail, storedMail)));
    return changes;
  }
}
