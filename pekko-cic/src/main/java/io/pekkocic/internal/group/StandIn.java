package io.pekkocic.internal.group;

import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.store.format.StoredRef;
import org.apache.pekko.actor.ActorRef;
import org.jspecify.annotations.Nullable;

/** What lies behind a reference of ours that has no actor of its own, and how that is stored. */
public interface StandIn extends VirtualRef.Receiver {
  StoredRef stored();

  /** Returns what lies behind the reference, if it is such a one. */
  static @Nullable StandIn behind(ActorRef ref) {
    return VirtualRef.receiverOf(ref) instanceof StandIn standIn ? standIn : null;
  }
}
