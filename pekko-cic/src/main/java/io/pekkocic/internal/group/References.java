package io.pekkocic.internal.group;

import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.typed.ActorRef;

/** Turns references to members into their ids, and ids into references that work now. */
public interface References {

  StoredRef toStored(ActorRef<?> ref);

  ActorRef<?> resolve(StoredRef stored) throws NotStartedException;

  /** Returns the same reference, unless another actor has taken over from that one. */
  ActorRef<?> refresh(ActorRef<?> ref) throws NotStartedException;
}
