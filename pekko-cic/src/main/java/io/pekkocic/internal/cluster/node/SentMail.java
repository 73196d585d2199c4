package io.pekkocic.internal.cluster.node;

import io.pekkocic.internal.cluster.wire.Cut;
import io.pekkocic.internal.cluster.wire.Layout;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.protocol.Stamp;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What one interval of this node has sent. The letters are kept until a line includes the interval,
 * to be sent again if their shard changes hands. If it is undone, this follows the news of that.
 */
final class SentMail implements Origin {
  private static final long NOT_CLEAR = Long.MAX_VALUE;

  /** One letter, and the tenure to which it has gone, if to any. */
  static final class Post {
    final SentMail of;
    final String to;
    final StoredMessage message;
    final Stamp stamp;
    Layout.@Nullable Tenure sentTo;

    private Post(SentMail of, String to, StoredMessage message, Stamp stamp) {
      this.of = of;
      this.to = to;
      this.message = message;
      this.stamp = stamp;
    }
  }

  /** A peer that has heard of the interval, and the count of the last frame about it. */
  private static final class Contact {
    final Peer peer;
    long count;

    /** False once all the letters that it got have been sent elsewhere. */
    boolean needed = true;

    Contact(Peer peer) {
      this.peer = peer;
    }
  }

  final Interval interval;
  final long round;
  final List<Post> posts = new ArrayList<>();
  private final List<Contact> contacts = new ArrayList<>(2);
  int unrouted;
  private int unplaced;
  // The first summary that was sent with all of it delivered.
  private long clearIn = NOT_CLEAR;

  SentMail(Interval interval, long round) {
    this.interval = interval;
    this.round = round;
  }

  Post add(String to, Letter letter) {
    Post post =
        new Post(
            this, to, (StoredMessage) letter.content(), Objects.requireNonNull(letter.stamp()));
    posts.add(post);
    return post;
  }

  void sentTo(Peer peer, long count) {
    Contact contact = contactWith(peer);
    contact.count = count;
    contact.needed = true;
  }

  private Contact contactWith(Peer peer) {
    for (int i = 0; i < contacts.size(); i++) {
      if (contacts.get(i).peer == peer) {
        return contacts.get(i);
      }
    }
    Contact first = new Contact(peer);
    contacts.add(first);
    return first;
  }

  /** Goes by where the letters are now. */
  void recountHolders(Predicate<Peer> isSeated) {
    Set<Integer> holders = new HashSet<>();
    for (Post post : posts) {
      if (post.sentTo != null) {
        holders.add(post.sentTo.node());
      }
    }
    contacts.removeIf(contact -> !isSeated.test(contact.peer));
    if (!interval.isUndone()) {
      contacts.forEach(contact -> contact.needed = holders.contains(contact.peer.id));
    }
  }

  @Override
  public void addUnplaced(int letters) {
    unplaced += letters;
  }

  /** Returns the peers that have a stand-in for the interval, or may have. */
  List<Peer> told() {
    return contacts.stream().map(contact -> contact.peer).toList();
  }

  /** Shows the peers without which no line can include the interval. */
  void forEachHolder(Consumer<Peer> action) {
    contacts.stream().filter(contact -> contact.needed).forEach(it -> action.accept(it.peer));
  }

  /** Shows the peers whose receipts are missing, with the count that each must reach. */
  void forEachDebtor(ObjLongConsumer<Peer> action) {
    for (Contact contact : contacts) {
      if (owes(contact)) {
        action.accept(contact.peer, contact.count);
      }
    }
  }

  private boolean owes(Contact contact) {
    return contact.needed && !contact.peer.hasPlaced(contact.count, interval.serial());
  }

  /** Tells whether nothing more will be sent, and all that was is where it belongs. */
  boolean isDelivered() {
    return (interval.isUndone() || (interval.isReady() && unrouted == 0 && unplaced == 0))
        && contacts.stream().noneMatch(this::owes);
  }

  /** Tells whether a receipt or a load that is all it lacks can be expected in a moment. */
  boolean isWorthWaitingFor() {
    return unrouted == 0 && contacts.stream().noneMatch(it -> owes(it) && it.peer.late);
  }

  boolean isClear() {
    return clearIn != NOT_CLEAR;
  }

  void markClear(long nextSummary) {
    clearIn = nextSummary;
  }

  void markUnclear() {
    clearIn = NOT_CLEAR;
  }

  /**
   * Tells whether every node of a cut that is based on this summary knows all about the interval.
   * What was delivered later may have reached a node after it had written its part.
   */
  boolean wasClearIn(long summary) {
    return clearIn <= summary;
  }

  boolean isHeldWithin(Cut cut) {
    return contacts.stream().allMatch(it -> !it.needed || cut.parts().containsKey(it.peer.id));
  }

  boolean isKnownWithin(Cut cut) {
    return contacts.stream().anyMatch(it -> cut.parts().containsKey(it.peer.id));
  }
}
