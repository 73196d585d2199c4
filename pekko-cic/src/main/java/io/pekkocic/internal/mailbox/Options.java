package io.pekkocic.internal.mailbox;

import java.time.Duration;
import java.util.function.Function;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.jspecify.annotations.Nullable;

/** A member's own settings. Null stands for the group's pace, and for having no children. */
public record Options(
    String group, @Nullable Duration interval, @Nullable Long messages, @Nullable Respawn respawn) {

  /** How to spawn a child again, given its id. */
  public record Respawn(Function<String, ? extends Behavior<?>> behavior, Props props) {}
}
