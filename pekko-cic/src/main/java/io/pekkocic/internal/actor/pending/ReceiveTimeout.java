package io.pekkocic.internal.actor.pending;

import io.pekkocic.internal.roster.SavedContext;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The receive timeout. Pekko times it, from the actor's last message or its last start. */
final class ReceiveTimeout extends Pending {
  static final String KIND = "receive-timeout";

  private final Duration timeout;
  private final Object message;

  ReceiveTimeout(Duration timeout, Object message) {
    this.timeout = timeout;
    this.message = message;
  }

  static ReceiveTimeout load(SavedContext.Item item, List<Object> values) {
    return new ReceiveTimeout(Duration.ofNanos(item.numbers().get(1)), values.get(0));
  }

  @Override
  SavedContext.Item describe(Owner owner) {
    return item(KIND, "", List.of(owner.save(message)), timeout.toNanos());
  }

  @Override
  Object key() {
    return KIND;
  }

  @Override
  void arm(Owner owner) {
    owner.context().setReceiveTimeout(timeout, message);
  }

  @Override
  void disarm(Owner owner) {
    owner.context().cancelReceiveTimeout();
  }

  @Override
  Outcome fire(Owner owner, @Nullable Object payload) {
    return Outcome.NOT_YET;
  }

  @Override
  String standingName(Owner owner) {
    return KIND;
  }

  @Override
  boolean supersedes(Pending saved) {
    return saved instanceof ReceiveTimeout old && !old.timeout.equals(timeout);
  }
}
