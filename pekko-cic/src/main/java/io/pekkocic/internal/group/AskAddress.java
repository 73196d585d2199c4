package io.pekkocic.internal.group;

import io.pekkocic.internal.pekko.VirtualRef;
import io.pekkocic.internal.store.format.StoredRef;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.jspecify.annotations.Nullable;

/** Where the answer to a member's ask goes. It outlives the asker's actor, and the JVM. */
public record AskAddress(Group group, String member, long ask) implements StandIn {
  private static final int RADIX = 36;

  static AskAddress parse(Group group, String stored) {
    int colon = stored.indexOf(':');
    return new AskAddress(
        group, stored.substring(colon + 1), Long.parseLong(stored.substring(0, colon), RADIX));
  }

  /** Returns a number that no other ask has had, in this run or an earlier one. */
  public static long newNumber() {
    return ThreadLocalRandom.current().nextLong(Integer.MAX_VALUE, Long.MAX_VALUE);
  }

  /** Returns the reference to hand out. All those to one ask are equal. */
  public org.apache.pekko.actor.ActorRef toRef() {
    ExtendedActorSystem system = (ExtendedActorSystem) group.system().classicSystem();
    return VirtualRef.of(
        system, VirtualRef.temporaryPath(system, "ask-" + Long.toString(ask, RADIX)), this);
  }

  @Override
  public StoredRef stored() {
    return new StoredRef(StoredRef.Kind.ASK, Long.toString(ask, RADIX) + ":" + member);
  }

  @Override
  public void receive(Object message, org.apache.pekko.actor.@Nullable ActorRef sender) {
    group.mail().send(group, member, new AskReply(ask, message), false);
  }
}
