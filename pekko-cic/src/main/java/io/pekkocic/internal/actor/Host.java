package io.pekkocic.internal.actor;

import io.pekkocic.internal.actor.pending.ContextCalls;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.Props;
import org.jspecify.annotations.Nullable;

/** A behavior that runs a classic actor, and has more to save than that actor's marked fields. */
public interface Host {
  /** Something that the host saves. Its values must be storable. */
  record Part(String name, List<Long> numbers, List<Object> values) {}

  /** What a host may ask of its context, besides what any behavior may. */
  interface Context {
    ContextCalls calls();

    /** Tells whether this thread is running the member, and not a callback of its futures. */
    boolean isOwnWork();

    /** Spawns a child, anonymous if it has no name. */
    ActorRef actorOf(Props props, @Nullable String name);

    boolean isStorable(Object value);
  }

  /** Returns the instance of the user's class. */
  Object actor();

  /**
   * Returns what to save, or throws a refusal.
   *
   * @param stateHasChanged tells, at some cost, whether the marked fields have changed in this call
   */
  List<Part> parts(BooleanSupplier stateHasChanged);

  /** Comes when the actor has started, and its marked fields have been set. */
  void restore(List<Part> parts);
}
