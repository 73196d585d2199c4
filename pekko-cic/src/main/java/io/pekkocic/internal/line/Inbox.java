package io.pekkocic.internal.line;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.ObjLongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of a queue of letters, for any number of threads. Readers keep their own places.
 *
 * <p>A member's queue outlives its actor: when another actor takes over the id, the old inbox is
 * joined to the front of the new one.
 */
public class Inbox {

  private static final AtomicReferenceFieldUpdater<Inbox, Letter> TAIL =
      AtomicReferenceFieldUpdater.newUpdater(Inbox.class, Letter.class, "tail");
  private static final Letter MOVED = Letter.marker();

  private volatile Letter tail;
  private volatile @Nullable Supplier<Inbox> successor;
  private volatile boolean watched;

  public Inbox(Letter first) {
    tail = first;
  }

  public final void append(Letter letter) {
    while (true) {
      Letter last = tail;
      if (last == MOVED && successor != null) {
        successor.get().append(letter);
        return;
      }
      if (TAIL.compareAndSet(this, last, letter)) {
        last.link(letter);
        return;
      }
    }
  }

  /** Puts this queue in front of {@code next}, whose letters start at {@code first}. */
  public final void continueIn(Inbox next, Letter first) {
    watched = false;
    successor = () -> next;
    TAIL.getAndSet(this, MOVED).link(first);
  }

  /**
   * Has an inbox that is continued in another find the newest one, since a reference to it would
   * otherwise keep all those between alive.
   */
  public final void forwardTo(Supplier<Inbox> newest) {
    successor = newest;
  }

  /** Tells a writer that the keeper will find the letter that it has just appended, unasked. */
  public final boolean isWatched() {
    return watched;
  }

  /** For the keeper, which must look for letters once more after it has stopped watching. */
  public final void setWatched(boolean watched) {
    this.watched = watched;
  }

  /** Tells whether {@code letter} has one behind it, or is about to. */
  public final boolean hasAfter(Letter letter) {
    return tail != letter;
  }

  /** Returns the letter behind {@code letter}, waiting for a writer that is half-way. */
  @SuppressWarnings("ThreadPriorityCheck") // The writer may need this very core to finish.
  public final @Nullable Letter after(Letter letter) {
    Letter next = letter.next();
    while (next == null && tail != letter) {
      if (letter.isReleased() || tail == MOVED) {
        return afterDeadEnd(letter);
      }
      Thread.yield();
      next = letter.next();
    }
    return next;
  }

  /** No writer is on its way to this letter through this inbox, so waiting would never end. */
  private @Nullable Letter afterDeadEnd(Letter letter) {
    if (letter.isReleased()) {
      throw new IllegalStateException("A reader is at a letter that the line has let go of");
    }
    return Objects.requireNonNull(successor).get().after(letter);
  }

  /** Visits, with its index, each letter after {@code from} that was appended before this call. */
  public final void forEachAfter(Position from, ObjLongConsumer<Letter> visitor) {
    Letter end = tail;
    long index = from.index();
    for (Letter letter = from.last(); letter != end; ) {
      letter = after(letter);
      if (letter == null) {
        return;
      }
      visitor.accept(letter, ++index);
    }
  }
}
