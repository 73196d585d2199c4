package io.pekkocic.internal.actor.children;

import io.pekkocic.internal.mailbox.Groups;
import io.pekkocic.internal.mailbox.InboxCursor;
import io.pekkocic.internal.mailbox.Sender;
import io.pekkocic.internal.mailbox.StampingQueue;
import io.pekkocic.internal.mailbox.Tracker;
import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.MemberRecord;

/** A member as its children's bookkeeping sees it. Its list of children is made at first use. */
public interface Parent extends Sender.Spawns {
  Groups groups();

  MemberRecord self();

  StampingQueue queue();

  Tracker tracker();

  InboxCursor reader();

  /** Returns the list, which must not be kept: the member lets go of one that is blank. */
  Children children();

  @Override
  default boolean areTracked() {
    return children().areTracked();
  }

  @Override
  default boolean canRespawn() {
    return children().canRespawn();
  }

  @Override
  default boolean isRespawning() {
    return children().isRespawning();
  }

  @Override
  default boolean hasReturned(Endpoint child) {
    return children().hasReturned(child);
  }

  @Override
  default void add(Endpoint child) {
    children().add(child);
  }
}
