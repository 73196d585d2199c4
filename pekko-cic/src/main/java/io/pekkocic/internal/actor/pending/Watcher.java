package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.group.StandIn;
import io.pekkocic.internal.roster.SavedContext;
import java.util.List;
import java.util.Objects;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.javadsl.Adapter;
import org.jspecify.annotations.Nullable;

/** Another entity's {@link EntityWatch} on this one. */
final class Watcher extends Pending {
  static final String KIND = "watcher";

  private final ActorRef<Object> replyTo;

  Watcher(ActorRef<?> replyTo) {
    this.replyTo = replyTo.unsafeUpcast();
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    return item(KIND, "", List.of(owner.save(replyTo)));
  }

  @Override
  Object key() {
    return Objects.requireNonNull(StandIn.behind(Adapter.toClassic(replyTo)));
  }

  @Override
  void arm(Owner owner) {}

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    return Outcome.NOT_YET;
  }

  @Override
  boolean outlast(Owner owner) {
    replyTo.tell(Done.done());
    return false;
  }
}
