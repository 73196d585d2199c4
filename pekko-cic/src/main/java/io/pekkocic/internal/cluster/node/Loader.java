package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import java.util.ArrayList;
import java.util.List;

/** Reads members from the store, many at once and beside any write, and tries until it has. */
final class Loader {
  private static final long RETRY = 200 * Clock.MILLISECOND;

  /** Who waits for a member. */
  interface Wish {
    String id();

    boolean isWithdrawn();

    void loaded(StoredLine stored, int process);

    /** The member's bytes have been missing or damaged for long. They are still being tried. */
    void damaged(CheckpointException cause);
  }

  private record Retry(Wish wish, long damagedSince) {}

  private final GroupServices group;
  private final NodeStore store;
  private final Jobs jobs;
  private final ProcessNumbers numbers;
  private List<Retry> retries = new ArrayList<>();
  private long retryAt;
  private boolean failing;

  Loader(GroupServices group, NodeStore store, Jobs jobs, ProcessNumbers numbers) {
    this.group = group;
    this.store = store;
    this.jobs = jobs;
    this.numbers = numbers;
  }

  void load(Wish wish) {
    load(wish, Clock.NEVER);
  }

  private void load(Wish wish, long damagedSince) {
    NodeStore.Load load = store.load(wish.id());
    jobs.run(
        NodeServices.Job.LOAD,
        () -> {
          load.run();
          return load;
        },
        done -> loaded(wish, done),
        cause -> failed(wish, cause, damagedSince));
  }

  private void loaded(Wish wish, NodeStore.Load load) {
    if (failing && retries.isEmpty()) {
      failing = false;
      group.report().reached(0);
    }
    numbers.take(process -> hand(wish, load, process));
  }

  private static void hand(Wish wish, NodeStore.Load load, int process) {
    if (!wish.isWithdrawn()) {
      wish.loaded(load.take(), process);
    }
  }

  private void failed(Wish wish, Exception cause, long damagedSince) {
    long now = group.now();
    long since = Clock.NEVER;
    failing = true;
    if (cause instanceof DamageException) {
      // At first, a merge is the likely cause: its news may be on the way.
      since = Math.min(damagedSince, now);
      if (now - since > Clock.nanos(group.settings().claimTimeout()) && !wish.isWithdrawn()) {
        String what =
            "member %s cannot be read. Put back what the store has lost, or start from a savepoint or a backup"
                .formatted(LogText.quote(wish.id()));
        wish.damaged(group.report().storeFailed(what, cause));
      }
    } else {
      group.report().storeFailed("members wait until the store can be read", cause);
    }
    if (retries.isEmpty()) {
      retryAt = now + RETRY;
    }
    retries.add(new Retry(wish, since));
  }

  void proceed(long now) {
    if (!retries.isEmpty() && now >= retryAt) {
      List<Retry> due = retries;
      retries = new ArrayList<>();
      due.stream()
          .filter(it -> !it.wish().isWithdrawn())
          .forEach(it -> load(it.wish(), it.damagedSince()));
    }
  }

  void unload(String id) {
    store.unload(id);
  }
}
