package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import org.jspecify.annotations.Nullable;

/**
 * How a member came to spawn an actor.
 *
 * @param restorable whether the parent can spawn its children again
 * @param letter the spawn as a stamped message from parent to child, so that undoing the one undoes
 *     the other; null if the child is spawned again for a restored parent
 */
public record SpawnRecord(MemberRecord parent, boolean restorable, @Nullable Letter letter) {

  public @Nullable Interval interval() {
    return letter == null ? null : letter.originIn(parent.group());
  }

  public boolean isUndone() {
    return letter != null && letter.isVoidIn(parent.group());
  }
}
