package io.pekkocic.internal.group;

import io.pekkocic.internal.roster.MemberRecord;
import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.pekko.actor.ActorPath;
import org.jspecify.annotations.Nullable;

/**
 * Knows which member an actor was, after another has taken its place, for just as long as anyone
 * has a reference to it. Each incarnation has one path object, which its references hold.
 */
final class FormerPaths {
  // The member is held weakly too, since its state may refer to one of its own former actors.
  private final Map<Key, WeakReference<MemberRecord>> members = new ConcurrentHashMap<>();
  private final ReferenceQueue<ActorPath> collected = new ReferenceQueue<>();

  void add(ActorPath path, MemberRecord member) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      members.remove((Key) gone);
    }
    members.put(new Key(path, collected), new WeakReference<>(member));
  }

  @Nullable MemberRecord find(ActorPath path) {
    WeakReference<MemberRecord> member =
        members.isEmpty() ? null : members.get(new Key(path, null));
    return member == null ? null : member.get();
  }

  private static final class Key extends WeakReference<ActorPath> {
    private final int hash;

    Key(ActorPath path, @Nullable ReferenceQueue<ActorPath> queue) {
      super(path, queue);
      hash = System.identityHashCode(path);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      ActorPath path = get();
      return this == other || (path != null && other instanceof Key key && key.refersTo(path));
    }

    @Override
    public int hashCode() {
      return hash;
    }
  }
}
