package io.pekkocic.internal.commit;

import io.pekkocic.internal.roster.Endpoint;
import io.pekkocic.internal.roster.KeeperRequest;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Members that the keeper wants woken, and leaves for running members to wake.
 *
 * <p>A fork-join pool takes up an actor that an outside thread has woken only when a worker has
 * nothing of its own to do. While members keep each other busy that can be many seconds, and the
 * actor's mail waits too. Woken by a worker, it takes its turn like any other.
 */
public final class Nudges {
  private static final int BUNCH = 16;

  // Counted in the keeper's turns and not in time, since a pause of the JVM silences everyone.
  private static final int SILENT_TURNS = 3;

  private final Queue<List<Endpoint>> bunches = new ConcurrentLinkedQueue<>();
  private volatile boolean waiting;
  private volatile boolean relayed;
  private int silentTurns;

  /** For the keeper, which must not change the list afterwards. */
  void add(List<Endpoint> actors) {
    for (int from = 0; from < actors.size(); from += BUNCH) {
      bunches.add(actors.subList(from, Math.min(from + BUNCH, actors.size())));
      waiting = true;
    }
  }

  /** For the keeper. */
  public void add(@Nullable Endpoint actor) {
    if (actor != null) {
      add(List.of(actor));
    }
  }

  /** Gives an order, which holds at once, and has the actor woken for it. For the keeper. */
  public void give(Endpoint actor, KeeperRequest order) {
    actor.leaveOrder(order);
    add(actor);
  }

  /** Wakes a few members. For a thread that is running a member. */
  public void relay() {
    if (waiting && wakeBunch()) {
      relayed = true;
    }
  }

  /** Takes over if no member is running. Returns true while some are still to be woken. */
  public boolean proceed() {
    if (bunches.isEmpty()) {
      if (waiting) {
        waiting = false;
      }
      silentTurns = 0;
      return false;
    }
    silentTurns = relayed ? 0 : silentTurns + 1;
    relayed = false;
    // The first that are woken should wake the rest. If those cannot run, ever more are tried.
    for (int left = silentTurns < SILENT_TURNS ? 0 : 1 << (silentTurns - SILENT_TURNS);
        left > 0 && wakeBunch(); ) {
      left--;
    }
    return true;
  }

  private boolean wakeBunch() {
    List<Endpoint> bunch = bunches.poll();
    if (bunch != null) {
      bunch.forEach(Endpoint::nudge);
    }
    return bunch != null;
  }
}
