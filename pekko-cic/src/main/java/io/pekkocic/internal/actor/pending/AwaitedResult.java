package io.pekkocic.internal.actor.pending;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.group.AskAddress;
import io.pekkocic.internal.mailbox.Rehearsal;
import io.pekkocic.internal.pekko.ContextStandIn.Completion;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.roster.SavedContext;
import io.pekkocic.internal.roster.SavedValue;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeoutException;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.MessageAdaptionFailure;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/**
 * An ask, or a future that is piped to the actor. Its function cannot be stored. What is stored is
 * the message that the function makes of an interruption, which ends the wait after a crash.
 */
final class AwaitedResult extends Pending {
  static final String KIND = "result";
  static final long NO_DEADLINE = -1;

  private static final String INTERRUPTED =
      "The wait for this result was interrupted: the actor was restored from a stored checkpoint."
          + " The work may or may not have been done.";

  private record Result(@Nullable Object value, @Nullable Throwable failure) {}

  private final long number;
  private final long deadline;
  private final String subject;
  private @Nullable Completion<Object, ?> completion;
  private org.apache.pekko.actor.@Nullable ActorRef replyTo;
  private volatile @Nullable Result result;
  private volatile @Nullable Owner listener;

  // What the function makes of an interruption: a message, nothing, or an exception.
  private boolean rehearsed;
  private List<ActorRef<?>> askers = List.of();
  private @Nullable Object onInterruption;
  private boolean throwsOnInterruption;

  /** {@code subject} says what was asked of whom, for the message of a timeout. */
  AwaitedResult(
      long number, long deadline, String subject, @Nullable Completion<Object, ?> completion) {
    this.number = number;
    this.deadline = deadline;
    this.subject = subject;
    this.completion = completion;
  }

  static AwaitedResult load(SavedContext.Item item, List<Object> values) {
    List<Long> numbers = item.numbers();
    AwaitedResult loaded = new AwaitedResult(numbers.get(1), numbers.get(2), item.name(), null);
    loaded.rehearsed = true;
    loaded.onInterruption = values.isEmpty() ? null : values.get(0);
    loaded.throwsOnInterruption = numbers.get(3) == 1;
    return loaded;
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    List<SavedValue> values =
        onInterruption == null ? List.of() : List.of(owner.save(onInterruption));
    return item(KIND, subject, values, number, deadline, throwsOnInterruption ? 1 : 0);
  }

  /** Finds out what an interruption would bring. Returns false if that was known. */
  boolean rehearse() {
    if (rehearsed || completion == null) {
      return false;
    }
    rehearsed = true;
    long waiting = countWaitingAskers();
    try (Rehearsal rehearsal = Rehearsal.begin()) {
      try {
        onInterruption = completion.apply(null, new CheckpointException(INTERRUPTED));
      } catch (Exception | AssertionError e) {
        throwsOnInterruption = true;
      }
      if (rehearsal.hadEffect() || countWaitingAskers() < waiting) {
        throw impure("sends a message or uses the actor's context");
      }
    }
    return true;
  }

  /**
   * The reference of an outsider's ask has no mailbox, so an answer to it shows only afterwards.
   */
  void checkAskersOf(Object function) {
    askers =
        Shape.of(function).references().stream()
            .filter(ref -> ref.path().toStringWithoutAddress().startsWith("/temp/"))
            .toList();
  }

  private long countWaitingAskers() {
    return askers.stream()
        .filter(ref -> !PekkoInternals.isTerminated(Adapter.toClassic(ref)))
        .count();
  }

  static CheckpointException impure(String what) {
    return new CheckpointException(
        "The function that it gave to ask or pipeToSelf %s. That function is tried on a failure in advance, to know how to end the wait after a crash. Have it only return a message, and do the rest where that message is handled."
            .formatted(what));
  }

  boolean isAsk() {
    return deadline != NO_DEADLINE;
  }

  /** Takes the function of the same call in a restored start. Returns false if it had one. */
  boolean adopt(Completion<Object, ?> again) {
    boolean lacked = completion == null;
    completion = again;
    return lacked;
  }

  void await(CompletionStage<?> future) {
    var unused =
        future.whenComplete(
            (value, failure) -> {
              result = new Result(value, failure);
              Owner owner = listener;
              if (owner != null) {
                owner.post(new Due(this));
              }
            });
  }

  org.apache.pekko.actor.ActorRef replyTo(Owner owner) {
    if (replyTo == null) {
      replyTo = new AskAddress(owner.group(), owner.member().id(), number).toRef();
    }
    return replyTo;
  }

  @Override
  @Nullable Object message() {
    return onInterruption;
  }

  @Override
  Long key() {
    return number;
  }

  @Override
  void arm(Owner owner) {
    listener = owner;
    if (completion == null || result != null) {
      owner.post(new Due(this));
    } else if (isAsk() && !isScheduled()) {
      VirtualRef.publish(replyTo(owner));
      scheduled(owner.postAfter(Owner.until(deadline), new Due(this)));
    }
  }

  @Override
  void release() {
    listener = null;
    if (replyTo != null && isScheduled()) {
      VirtualRef.withdraw(replyTo);
    }
    super.release();
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object answer) {
    if (completion == null) {
      return Outcome.last(
          throwsOnInterruption
              ? new MessageAdaptionFailure(new CheckpointException(INTERRUPTED))
              : onInterruption);
    }
    Result known = isAsk() ? resultOf(answer) : Objects.requireNonNull(result);
    try {
      return Outcome.last(completion.apply(known.value(), known.failure()));
    } catch (Exception | AssertionError e) {
      return Outcome.last(new MessageAdaptionFailure(e));
    }
  }

  private Result resultOf(@Nullable Object answer) {
    if (answer == null) {
      return new Result(null, new TimeoutException("Ask timed out on " + subject));
    }
    if (answer instanceof org.apache.pekko.actor.Status.Failure failure) {
      return new Result(null, failure.cause());
    }
    return new Result(
        answer instanceof org.apache.pekko.actor.Status.Success success ? success.status() : answer,
        null);
  }
}
