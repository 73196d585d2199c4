package io.pekkocic.internal.actor;

import java.util.function.Supplier;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/** What the user's code can ask of its member. {@code Member} is the public face of this. */
public interface MemberHandle {
  String id();

  @Nullable Object restored();

  void saves(Supplier<?> state);

  <T> void savesStash(StashBuffer<T> stash);

  void checkpoint();

  void afterCommit(Runnable action);

  <M> void tellAfterCommit(RecipientRef<M> recipient, M message);

  default void tellAfterCommit(ActorRef recipient, Object message, @Nullable ActorRef sender) {
    afterCommit(() -> recipient.tell(message, sender));
  }

  <T> Behavior<T> finished();
}
