package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.layers.BaseLayers;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;

/**
 * Looks after the base, on the one node that the layout names. Whenever a share has joined the
 * base, it has the members with mail woken, and merges the layers when there are many.
 */
final class Caretaker {
  private static final long RETRY = 500 * Clock.MILLISECOND;

  private final GroupServices group;
  private final Links links;
  private final Outbox outbox;
  private final NodeStore store;
  private final Jobs jobs;

  private boolean wantsSearch;
  private boolean searching;
  private boolean wantsMerge;
  private boolean merging;
  private long retryAt;
  private boolean recovers;
  private long line;

  Caretaker(Tenancy node) {
    group = node.group();
    links = node.links();
    outbox = node.outbox();
    store = node.store();
    jobs = node.jobs();
  }

  /** Notes the newest line that the node knows of. */
  void lineIs(long number) {
    line = number;
  }

  void layoutChanged(Layout.Counts before, boolean newCoordinator) {
    Layout.Counts now = links.layout().counts();
    boolean grown = now.seals() != before.seals() || now.caretaker() != before.caretaker();
    wantsSearch |= grown;
    wantsMerge |= grown || now.merges() != before.merges() || newCoordinator;
    recovers |= before.version() == 0 || now.losses() != before.losses();
  }

  void proceed(long now) {
    if (links.layout().counts().caretaker() != links.self) {
      recovers = false;
    } else if (now >= retryAt) {
      if (wantsSearch && !searching) {
        search(now);
      }
      // A merge would replace the pieces that the search is reading.
      if (wantsMerge && !merging && !searching) {
        merge();
      }
    }
  }

  private void search(long start) {
    boolean reports = recovers;
    Layout layout = links.layout();
    wantsSearch = false;
    recovers = false;
    searching = true;
    jobs.run(
        NodeServices.Job.UPKEEP,
        store.searchBase(),
        found -> {
          searching = false;
          succeeded();
          if (reports && found.hasLayers()) {
            report(found, layout, start);
          }
          found.messages().keySet().forEach(outbox::wake);
        },
        cause -> {
          searching = false;
          wantsSearch = true;
          recovers |= reports;
          failed("entities with mail wait until the store can be read", cause);
        });
  }

  /** What the base has for a shard that a node keeps may be long out of date. */
  private void report(BaseLayers.Mail found, Layout layout, long start) {
    long messages =
        found.messages().entrySet().stream()
            .filter(mail -> !layout.shards().containsKey(outbox.shardOf(mail.getKey())))
            .mapToLong(Map.Entry::getValue)
            .sum();
    group
        .report()
        .loaded(line, found.membersRead(), messages, Duration.ofNanos(group.now() - start));
  }

  private void merge() {
    wantsMerge = false;
    long merges = links.layout().counts().merges();
    Optional<Callable<BaseLayers.Merge>> job = store.mergeBase();
    if (job.isPresent()) {
      merging = true;
      jobs.run(
          NodeServices.Job.UPKEEP,
          job.get(),
          merge -> {
            merging = false;
            succeeded();
            // The layout that has this merge calls for the next.
            wantsMerge = links.layout().counts().merges() != merges;
            store.baseMerged(Optional.of(merge.layer()));
            links.tell(new Frame.Merged(merges, merge));
          },
          cause -> {
            merging = false;
            wantsMerge = true;
            store.baseMerged(Optional.empty());
            failed("the store's layers could not be merged, and will be tried again", cause);
          });
    }
  }

  private void succeeded() {
    if (retryAt != 0) {
      retryAt = 0;
      group.report().reached(0);
    }
  }

  private void failed(String what, Exception cause) {
    // Damage may be no more than another caretaker's merge, whose news comes before the next try.
    if (!(cause instanceof DamageException) || retryAt != 0) {
      group.report().storeFailed(what, cause);
    }
    retryAt = group.now() + RETRY;
  }
}
