package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.NotStartedException;
import io.pekkocic.internal.group.Relinker;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.pekko.actor.ActorPath;
import org.apache.pekko.actor.typed.ActorRef;

/**
 * Reads a checkpoint so that references that were equal in it are equal afterwards.
 *
 * <p>Other members are restored meanwhile. If one of them spawns a child again, the references read
 * before lead to the child's former actor and those read after to its new one. The checkpoint is
 * then read once more.
 */
final class ConsistentReading implements Relinker {
  /** Reads a checkpoint, in place of whatever it has read before. */
  interface Pass {
    void read(Relinker relinker) throws NotStartedException;
  }

  private final Relinker relinker;
  // Paths are equal whatever their incarnations, and references are not.
  private final Map<ActorPath, ActorRef<?>> firstAt = new HashMap<>();
  private final Set<ActorPath> ambiguous = new HashSet<>();

  private ConsistentReading(Relinker relinker) {
    this.relinker = relinker;
  }

  /** A path that stays ambiguous is so in the checkpoint itself, and causes no further pass. */
  static void read(Relinker relinker, Pass pass) throws NotStartedException {
    ConsistentReading reading = new ConsistentReading(relinker);
    int known;
    do {
      known = reading.ambiguous.size();
      reading.firstAt.clear();
      pass.read(reading);
    } while (reading.ambiguous.size() > known);
  }

  @Override
  public ActorRef<?> relink(ActorRef<?> ref) throws NotStartedException {
    ActorRef<?> linked = relinker.relink(ref);
    ActorRef<?> first = firstAt.putIfAbsent(linked.path(), linked);
    if (first != null && !first.equals(linked)) {
      ambiguous.add(linked.path());
    }
    return linked;
  }
}
