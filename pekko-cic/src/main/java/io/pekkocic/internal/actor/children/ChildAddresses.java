package io.pekkocic.internal.actor.children;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.mailbox.ParkedMail;
import io.pekkocic.internal.roster.MemberRecord;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.ActorRef;
import org.jspecify.annotations.Nullable;

/**
 * Keeps references to the plain children of an actor's start working. A supervisor stops those with
 * their parent, while the members that know them may not roll back at all. For any thread.
 */
final class ChildAddresses {
  private final MemberRecord parent;
  private final Map<String, ParkedMail> byName = new ConcurrentHashMap<>();
  private final Function<String, @Nullable SpawnedChild> children;

  ChildAddresses(MemberRecord parent, Function<String, @Nullable SpawnedChild> children) {
    this.parent = parent;
    this.children = children;
  }

  ParkedMail of(ActorPath child) {
    return byName.computeIfAbsent(child.name(), name -> new ParkedMail(Group.of(parent), child));
  }

  /** Takes a message for a child's former actor, unless the child has really ended. */
  void forward(ActorRef former, Object message, ActorRef sender) {
    SpawnedChild child = children.apply(former.path().name());
    if (child != null && child.byStart && !child.isMember() && !child.ended) {
      var unused = of(former.path()).send(message, sender, parent.isRestarting() || child.awaited);
    }
  }
}
