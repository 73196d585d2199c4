package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.settings.Clock;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Gets members' letters to the nodes that keep their receivers' shards, once and in order.
 *
 * <p>A node that loses a shard drops the letters of unstored work, and their senders' nodes send
 * them again. No stored state has seen those, since a line holds all that its work depends on.
 */
final class Outbox {
  // Sharding usually gives a shard its home well before this.
  private static final long PATIENCE_WITH_SHARDING = 1_000 * Clock.MILLISECOND;
  private static final String UNKNOWN_TYPE = "";

  /** What waits for a shard that no node keeps. */
  private static final class Waiting {
    final String knockedAt;
    final List<SentMail.Post> posts = new ArrayList<>();
    final Set<String> wakes = new LinkedHashSet<>();
    long adoptAt = Clock.NEVER;

    Waiting(String knockedAt) {
      this.knockedAt = knockedAt;
    }
  }

  private final GroupServices group;
  private final NodeServices services;
  private final Links links;
  private final Residents residents;
  private final Alarms alarms;
  // In the order of their first letters, which is each sender's own order.
  private final Map<Interval, SentMail> sent = new LinkedHashMap<>();
  private final List<SentMail> undone = new ArrayList<>();
  private final List<SentMail> unclear = new ArrayList<>();
  private final Map<String, Waiting> waiting = new LinkedHashMap<>();
  private long nextAdoption = Clock.NEVER;
  private long patience = PATIENCE_WITH_SHARDING;

  Outbox(GroupServices group, NodeServices services, Links links, Residents residents) {
    this.group = group;
    this.services = services;
    this.links = links;
    this.residents = residents;
    alarms = new Alarms(group, services);
  }

  void post(String to, Letter letter) {
    if (letter.origin() instanceof IntervalWork work && !work.isUndone()) {
      SentMail mail = sent.get(work);
      if (mail == null) {
        mail = new SentMail(work, work.round());
        sent.put(work, mail);
        unclear.add(mail);
      }
      route(mail.add(to, letter));
    }
  }

  private void route(SentMail.Post post) {
    String shard = shardOf(post.to);
    Layout.Tenure tenure = links.layout().shards().get(shard);
    SentMail mail = post.of;
    post.sentTo = tenure;
    if (tenure == null) {
      mail.unrouted++;
      Waiting queue = waitingFor(shard, post.to);
      if (queue.posts.isEmpty()) {
        adoptAt(queue, group.now() + patience);
      }
      queue.posts.add(post);
    } else if (tenure.node() == links.self) {
      residents.accept(post.to, new Letter(post.message, mail.interval, post.stamp), mail);
    } else {
      Peer peer = links.introducedTo(tenure.node());
      Frame frame =
          new Frame.Mail(post.to, post.message, mail.round, mail.interval.serial(), post.stamp);
      mail.sentTo(peer, peer.sendCounted(frame));
    }
  }

  /** Has the member's node look whether the store has mail for it. */
  void wake(String id) {
    String shard = shardOf(id);
    Layout.Tenure tenure = links.layout().shards().get(shard);
    if (tenure == null) {
      waitingFor(shard, id).wakes.add(id);
    } else if (tenure.node() == links.self) {
      residents.wake(id, links.layout().version());
    } else {
      links.introducedTo(tenure.node()).link.send(new Frame.Wake(id));
    }
  }

  String shardOf(String id) {
    String shard = services.shardOf(id);
    return shard == null ? UNKNOWN_TYPE : shard;
  }

  private Waiting waitingFor(String shard, String id) {
    Waiting queue = waiting.get(shard);
    if (queue == null) {
      queue = new Waiting(id);
      waiting.put(shard, queue);
      alarms.set(id, group.now());
    }
    return queue;
  }

  private void adoptAt(Waiting queue, long time) {
    queue.adoptAt = time;
    nextAdoption = Math.min(nextAdoption, time);
  }

  /** Follows the layout, in which these shards have changed hands. */
  void layoutChanged(Layout before, Set<String> changed) {
    if (changed.stream().anyMatch(before.shards()::containsKey)
        || !links.layout().seats().keySet().containsAll(before.seats().keySet())) {
      sent.values().forEach(this::sendAgainIfMoved);
      undone.forEach(mail -> mail.recountHolders(links::isSeated));
    }
    changed.stream().filter(links.layout().shards()::containsKey).forEach(this::release);
    // An adoption may have been asked of another coordinator, or been refused for a node now gone.
    waiting.values().stream()
        .filter(queue -> !queue.posts.isEmpty() && queue.adoptAt == Clock.NEVER)
        .forEach(queue -> adoptAt(queue, group.now() + patience));
  }

  private void sendAgainIfMoved(SentMail mail) {
    for (SentMail.Post post : mail.posts) {
      if (post.sentTo != null
          && !post.sentTo.equals(links.layout().shards().get(shardOf(post.to)))) {
        makeUnclear(mail);
        route(post);
      }
    }
    mail.recountHolders(links::isSeated);
  }

  private void makeUnclear(SentMail mail) {
    if (mail.isClear()) {
      mail.markUnclear();
      unclear.add(mail);
    }
  }

  /** This node has started another entity type. */
  void typeAdded() {
    release(UNKNOWN_TYPE);
  }

  private void release(String shard) {
    Waiting queue = waiting.remove(shard);
    if (queue != null) {
      alarms.cancel(queue.knockedAt);
      for (SentMail.Post post : queue.posts) {
        post.of.unrouted--;
        if (!post.of.interval.isUndone()) {
          route(post);
        }
      }
      queue.wakes.forEach(this::wake);
    }
  }

  /** Sharding starts nothing for a node that leaves, so it takes free shards at once. */
  void leave() {
    patience = 0;
    waiting.values().stream().filter(it -> !it.posts.isEmpty()).forEach(it -> adoptAt(it, 0));
  }

  /** Asks for the shards that sharding is slow to place, so that their mail can be stored. */
  void proceed(long now) {
    alarms.ring(now);
    if (now >= nextAdoption) {
      nextAdoption = Clock.NEVER;
      waiting.forEach(
          (shard, queue) -> {
            if (now >= queue.adoptAt && !shard.equals(UNKNOWN_TYPE)) {
              queue.adoptAt = Clock.NEVER;
              links.tell(new Frame.Acquire(shard, false));
            } else if (now < queue.adoptAt) {
              nextAdoption = Math.min(nextAdoption, queue.adoptAt);
            }
          });
    }
  }

  /**
   * Notes which intervals have been delivered, and asks for the receipts that others from before
   * the present round lack. Returns how many of those, from round {@code since} on, will soon be.
   */
  int sift(long since, long round) {
    unclear.removeIf(this::clearIfDelivered);
    int expected = 0;
    for (SentMail mail : unclear) {
      if (mail.round < round && mail.interval.isReady()) {
        mail.forEachDebtor((peer, count) -> peer.askForReceipt(count, round));
        expected += mail.round >= since && mail.isWorthWaitingFor() ? 1 : 0;
      }
    }
    return expected;
  }

  private boolean clearIfDelivered(SentMail mail) {
    if (mail.isDelivered()) {
      mail.markClear(links.nextSummary());
    }
    return mail.isClear();
  }

  /** Notes that the peers which still owe receipts for work before this round are late. */
  void giveUpOnReceipts(long round) {
    for (SentMail mail : unclear) {
      if (mail.round < round && mail.interval.isReady()) {
        mail.forEachDebtor((peer, count) -> peer.late = true);
      }
    }
  }

  @Nullable SentMail sentBy(Interval interval) {
    return sent.get(interval);
  }

  void forEachHolder(Consumer<Peer> action) {
    sent.values().forEach(mail -> mail.forEachHolder(action));
  }

  void stored(Interval interval) {
    sent.remove(interval);
  }

  /** Tells the peers that had mail from these intervals to undo them, and returns those peers. */
  Set<Peer> undo(List<Interval> intervals, long step) {
    Map<Peer, List<SentMail>> byPeer = new LinkedHashMap<>();
    for (Interval interval : intervals) {
      SentMail mail = sent.remove(interval);
      if (mail != null) {
        mail.posts.clear();
        mail.told()
            .forEach(peer -> byPeer.computeIfAbsent(peer, first -> new ArrayList<>()).add(mail));
        makeUnclear(mail);
        undone.add(mail);
      }
    }
    byPeer.forEach(
        (peer, all) -> {
          List<Long> serials = all.stream().map(mail -> mail.interval.serial()).toList();
          long count = peer.sendCounted(new Frame.Undo(step, serials));
          all.forEach(mail -> mail.sentTo(peer, count));
        });
    return new LinkedHashSet<>(byPeer.keySet());
  }

  /** Returns the undone intervals that a cut based on this summary could take for live ones. */
  List<SentMail> undoneSince(long summary) {
    undone.removeIf(mail -> mail.wasClearIn(summary));
    return undone;
  }
}
