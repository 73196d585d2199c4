package io.pekkocic;

import io.pekkocic.internal.mailbox.Options;
import io.pekkocic.internal.settings.Names;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Function;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;

/** How one member differs from the configured defaults. Immutable. */
public final class MemberOptions {
  private static final MemberOptions DEFAULTS =
      new MemberOptions(new Options(Names.DEFAULT_GROUP, null, null, null));

  final Options values;

  private MemberOptions(Options values) {
    this.values = values;
  }

  /** Returns the options of a member of the default group, with that group's pace. */
  public static MemberOptions defaults() {
    return DEFAULTS;
  }

  /** Puts the member in the named group. Messages between groups are input from outside. */
  public MemberOptions withGroup(String name) {
    return new MemberOptions(
        new Options(
            Names.checkGroup(name), values.interval(), values.messages(), values.respawn()));
  }

  /** Takes a basic checkpoint this long after the member's first unsaved work. */
  public MemberOptions withCheckpointInterval(Duration interval) {
    if (interval.isNegative() || interval.isZero()) {
      throw new IllegalArgumentException("A checkpoint interval must be positive: " + interval);
    }
    return new MemberOptions(
        new Options(values.group(), interval, values.messages(), values.respawn()));
  }

  /** Takes a basic checkpoint after this many messages. */
  public MemberOptions withCheckpointMessages(long messages) {
    if (messages < 1) {
      throw new IllegalArgumentException("A message count must be 1 or more: " + messages);
    }
    return new MemberOptions(
        new Options(values.group(), values.interval(), messages, values.respawn()));
  }

  /**
   * Lets the member spawn members. Before it is restored, each child that it had at the checkpoint
   * is spawned again, under its old actor name, so that references to the child work.
   *
   * @param child gives a child's behavior from its member id
   */
  public MemberOptions withChildren(Function<String, ? extends Behavior<?>> child) {
    return withChildren(child, Props.empty());
  }

  /** As {@link #withChildren(Function)}, for children that need a dispatcher or tags. */
  public MemberOptions withChildren(Function<String, ? extends Behavior<?>> child, Props props) {
    Options.Respawn respawn =
        new Options.Respawn(
            Objects.requireNonNull(child, "child"), Objects.requireNonNull(props, "props"));
    return new MemberOptions(
        new Options(values.group(), values.interval(), values.messages(), respawn));
  }
}
