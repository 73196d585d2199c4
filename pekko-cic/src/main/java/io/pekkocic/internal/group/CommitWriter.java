package io.pekkocic.internal.group;

import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.StoredMember;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Stores one line at a time, on a thread of its own, so that the line moves on meanwhile. */
final class CommitWriter {
  /** How a write ended: with a receipt, with a failure, or with neither if nothing had changed. */
  record Outcome(
      PendingChanges.Draft draft,
      LineStore.@Nullable Receipt receipt,
      Duration time,
      @Nullable Exception failure) {}

  private record StateChange(PendingChanges.State state, ValueConverter values)
      implements MemberChange {
    @Override
    public String id() {
      return state.ledger().id();
    }

    @Override
    public StoredMember checkpoint() {
      return values.toStored(state);
    }
  }

  private record MailChange(PendingChanges.Mail mail, StoredMail stored) implements MemberChange {
    @Override
    public String id() {
      return mail.ledger().id();
    }

    @Override
    public List<MessageBatch> batches() {
      return stored.batchesOf(mail);
    }
  }

  private final LineStore store;
  private final ValueConverter values;
  private final StoredMail storedMail;
  private final ExecutorService thread;
  private final Consumer<Outcome> onOutcome;
  private boolean free = true;

  /** Creates a writer whose owner calls {@link #finished} when it has taken an outcome. */
  CommitWriter(
      LineStore store,
      ValueConverter values,
      StoredMail storedMail,
      ExecutorService thread,
      Consumer<Outcome> onOutcome) {
    this.store = store;
    this.values = values;
    this.storedMail = storedMail;
    this.thread = thread;
    this.onOutcome = onOutcome;
  }

  boolean isFree() {
    return free;
  }

  void finished() {
    free = true;
  }

  /** Starts a write. After a failure even an empty one is needed: the failed one may count. */
  void write(PendingChanges.Draft draft, boolean afterFailure) {
    free = false;
    if (draft.isEmpty() && !afterFailure) {
      onOutcome.accept(new Outcome(draft, null, Duration.ZERO, null));
      return;
    }
    Set<String> removed = new HashSet<>();
    draft.removed().stream().filter(gone -> gone.inStore).forEach(gone -> removed.add(gone.id()));
    thread.execute(() -> onOutcome.accept(store(draft, removed)));
  }

  private Outcome store(PendingChanges.Draft draft, Set<String> removed) {
    long start = Clock.now();
    try {
      List<MemberChange> changes =
          new ArrayList<>(removed.size() + draft.states().size() + draft.mail().size());
      removed.forEach(id -> changes.add(new MemberChange.Removal(id)));
      draft.states().forEach(state -> changes.add(new StateChange(state, values)));
      draft.mail().forEach(mail -> changes.add(new MailChange(mail, storedMail)));
      LineStore.Receipt receipt = store.commit(changes);
      return new Outcome(draft, receipt, Duration.ofNanos(Clock.now() - start), null);
    } catch (IOException | RuntimeException e) {
      return new Outcome(draft, null, Duration.ZERO, e);
    } catch (OutOfMemoryError | StackOverflowError e) {
      return new Outcome(draft, null, Duration.ZERO, new IOException(e));
    }
  }
}
