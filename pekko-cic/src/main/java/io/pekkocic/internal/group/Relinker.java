package io.pekkocic.internal.group;

import org.apache.pekko.actor.typed.ActorRef;

/** Replaces the references in a restored value that the group itself cannot bring back. */
public interface Relinker {
  Relinker NONE = ref -> ref;

  ActorRef<?> relink(ActorRef<?> ref) throws NotStartedException;
}
