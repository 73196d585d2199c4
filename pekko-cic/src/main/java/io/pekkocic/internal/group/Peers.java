package io.pekkocic.internal.group;

import io.pekkocic.internal.keeper.EventQueue;
import io.pekkocic.internal.keeper.Keeper;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.Roster;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorPath;
import org.jspecify.annotations.Nullable;

/** The rest of a group that spans a cluster, as one node's members see it. For any thread. */
public interface Peers {
  /** Connects a group to its cluster. */
  interface Factory {
    Peers create(Group group, Roster roster, EventQueue events);
  }

  Keeper keeper();

  /** Returns the member, or the member's adapter, that has this path on whichever node. */
  @Nullable StoredRef addressOf(ActorPath path);

  /** Sends a letter, whose content is in its stored form, to wherever the member is. */
  void post(String to, Letter letter);

  /** The keeper has thrown, and is about to stop. */
  void keeperDied();

  /** The keeper has stopped, so this node can do nothing more for the group. */
  void close();
}
