package io.pekkocic.internal.actor;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.group.IntervalWork;
import io.pekkocic.internal.group.MemberRecord;
import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.SavedState;
import io.pekkocic.internal.group.SavedValue;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.mailbox.CurrentMember;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Pacer;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.mailbox.Tracker;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** Passes state between the user's code and checkpoints. {@code Member} is its public face. */
public final class MemberHandle {
  private final MemberRecord self;
  private final String id;
  private final @Nullable Class<?> stateClass;
  private final Sender sender;
  private final Tracker tracker;
  private final Pacer pacer;
  private final InboxCursor reader;

  private @Nullable Object restored;
  private List<Object> restoredStash = List.of();
  private @Nullable Supplier<?> state;
  private @Nullable StashBuffer<?> stash;
  private boolean finished;

  MemberHandle(
      MemberRecord self,
      String id,
      @Nullable Class<?> stateClass,
      Sender sender,
      Tracker tracker,
      Pacer pacer,
      InboxCursor reader) {
    this.self = self;
    this.id = id;
    this.stateClass = stateClass;
    this.sender = sender;
    this.tracker = tracker;
    this.pacer = pacer;
    this.reader = reader;
  }

  public String id() {
    return id;
  }

  public @Nullable Object restored() {
    return restored;
  }

  public void saves(Supplier<?> state) {
    checkThread("saves");
    this.state = state;
  }

  @SuppressWarnings("unchecked") // It held these very messages when they were saved.
  public <T> void savesStash(StashBuffer<T> buffer) {
    checkThread("savesStash");
    if (buffer == stash) {
      return;
    }
    if (stash != null && tracker.work() != null) {
      throw new CheckpointException(self + " has a saved stash already, and can have only one.");
    }
    stash = buffer;
    buffer.clear();
    restoredStash.forEach(message -> buffer.stash((T) message));
    restoredStash = List.of();
  }

  public void checkpoint() {
    checkThread("checkpoint");
    pacer.request();
  }

  public void afterCommit(Runnable action) {
    checkThread("afterCommit");
    IntervalWork work = tracker.work();
    if (work != null) {
      work.hold(action);
      if (!reader.hasNext()) {
        pacer.requestIfCheap();
      }
    }
  }

  public <T> Behavior<T> finished() {
    checkThread("finished");
    finished = true;
    return Behaviors.stopped();
  }

  private void checkThread(String method) {
    if (CurrentMember.ofThisThread().sender() != sender) {
      throw new IllegalStateException(
          "Only %s itself may call %s, while it starts or handles a message. From a future, use pipeToSelf."
              .formatted(self, method));
    }
  }

  boolean hasFinished() {
    return finished;
  }

  /** Reads a checkpoint, for the next instance of the user's behavior. */
  void load(SavedState saved) throws NotStartedException {
    ValueConverter values = self.group().values();
    Object value = saved.state() == null ? null : values.restore(saved.state());
    if (value != null && (stateClass == null || !stateClass.isInstance(value))) {
      throw new CheckpointException(
          "Its stored state is a %s, but it expects %s. Add a Jackson migration, or drop the state with CheckpointGroup.forget."
              .formatted(
                  value.getClass().getName(), stateClass == null ? "none" : stateClass.getName()));
    }
    List<Object> stashed = new ArrayList<>();
    for (SavedValue message : saved.stash()) {
      stashed.add(values.restore(message));
    }
    restored = value;
    restoredStash = stashed.isEmpty() ? List.of() : stashed;
    state = null;
    stash = null;
    finished = false;
  }

  /** Refuses a member that has started without saying how to save all that it had. */
  void checkStarted() {
    if (stateClass != null && state == null) {
      throw new CheckpointException("It must call member.saves while it starts.");
    }
    if (!restoredStash.isEmpty()) {
      throw new CheckpointException(
          "It has %d stashed messages, and must call member.savesStash while it starts."
              .formatted(restoredStash.size()));
    }
  }

  /** Serializes the state and the stash. */
  SavedState save(SavedState.Life life, List<SavedState.Child> children) {
    SavedState before = tracker.lastSaved();
    if (life == SavedState.Life.FINISHED) {
      return new SavedState(life, null, List.of(), children);
    }
    if (state == null) {
      return new SavedState(life, before.state(), before.stash(), children);
    }
    Object value = state.get();
    if (value == null) {
      throw new CheckpointException("The supplier given to member.saves returned null.");
    }
    ValueConverter values = self.group().values();
    SavedValue.Taken saved = values.save(value);
    long bytes = saved.value().bytes().length;
    List<SavedValue> stashed = List.of();
    if (stash != null && stash.nonEmpty()) {
      List<SavedValue.Taken> messages = new ArrayList<>();
      stash.forEach(message -> messages.add(values.save(message)));
      bytes += messages.stream().mapToLong(message -> message.value().bytes().length).sum();
      stashed = List.copyOf(messages);
    }
    long limit = self.group().settings().maxStateBytes();
    if (bytes > limit) {
      throw new CheckpointException(
          "Its %s takes %d bytes, and pekko.cic.limits.state-size allows %d. Raise it, or split the member."
              .formatted(value.getClass().getName(), bytes, limit));
    }
    pacer.stateMeasures(bytes);
    return new SavedState(life, saved, stashed, children);
  }
}
