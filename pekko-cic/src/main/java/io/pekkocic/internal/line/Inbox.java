package io.pekkocic.internal.line;

import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The writing end of a queue of letters, for any number of threads. Readers keep their own places.
 *
 * <p>A member's queue outlives its actor: when another actor takes over the id, the old inbox is
 * joined to the front of the new one.
 */
public final class Inbox {
  private static final AtomicReferenceFieldUpdater<Inbox, Letter> TAIL =
      AtomicReferenceFieldUpdater.newUpdater(Inbox.class, Letter.class, "tail");
  private static final Letter MOVED = Letter.marker();

  private volatile Letter tail;
  private volatile @Nullable Inbox successor;

  public Inbox(Letter first) {
    tail = first;
  }

  public void append(Letter letter) {
    while (true) {
      Letter last = tail;
      if (last == MOVED && successor != null) {
        successor.append(letter);
        return;
      }
      if (TAIL.compareAndSet(this, last, letter)) {
        last.link(letter);
        return;
      }
    }
  }

  /** Puts this queue in front of {@code next}, whose letters start at {@code first}. */
  public void continueIn(Inbox next, Letter first) {
    successor = next;
    TAIL.getAndSet(this, MOVED).link(first);
  }

  /** Tells whether {@code letter} has one behind it, or is about to. */
  public boolean hasAfter(Letter letter) {
    return tail != letter;
  }

  /** Returns the letter behind {@code letter}, waiting for a writer that is half-way. */
  @SuppressWarnings("ThreadPriorityCheck") // The writer may need this very core to finish.
  public @Nullable Letter after(Letter letter) {
    Letter next = letter.next();
    while (next == null && tail != letter) {
      Thread.yield();
      next = letter.next();
    }
    return next;
  }

  /**
   * Visits, with its index, each letter after {@code from} that was appended before this call. If
   * the last of them is pruned meanwhile, later ones are visited too.
   */
  public void forEachAfter(Position from, ObjLongConsumer<Letter> visitor) {
    Letter end = tail;
    long index = from.index();
    for (Letter letter = from.last(); letter != end; ) {
      letter = after(letter);
      if (letter == null) {
        return;
      }
      index += letter.span();
      visitor.accept(letter, index);
    }
  }
}
