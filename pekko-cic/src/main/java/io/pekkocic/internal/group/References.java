package io.pekkocic.internal.group;

import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.RecipientRef;
import org.jspecify.annotations.Nullable;

/** Turns references to members into their ids, and ids into references that work now. */
public interface References {

  StoredRef toStored(ActorRef<?> ref);

  ActorRef<?> resolve(StoredRef stored) throws NotStartedException;

  /** Returns a storable reference to the recipient, if that is or may prove one of the members. */
  @Nullable ActorRef<?> leadingIntoGroup(RecipientRef<?> recipient);

  /** Returns the same reference, unless another actor has taken over from that one. */
  ActorRef<?> refresh(ActorRef<?> ref) throws NotStartedException;
}
