package io.pekkocic.internal.mailbox;

import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** Runs users' code only to see its result. What it sends goes nowhere. */
public final class Rehearsal implements AutoCloseable {
  // So that a send costs one read while there is none.
  private static final AtomicInteger UNDER_WAY = new AtomicInteger();
  private static final ThreadLocal<@Nullable Rehearsal> OF_THREAD = new ThreadLocal<>();

  private final BiConsumer<ActorRef, Envelope> sends;
  private boolean hadEffect;

  private Rehearsal(BiConsumer<ActorRef, Envelope> sends) {
    this.sends = sends;
  }

  public static Rehearsal begin() {
    return begin((receiver, envelope) -> {});
  }

  /** Begins one that shows {@code sends} what is kept from the stamping mailboxes. */
  public static Rehearsal begin(BiConsumer<ActorRef, Envelope> sends) {
    Rehearsal rehearsal = new Rehearsal(sends);
    OF_THREAD.set(rehearsal);
    UNDER_WAY.incrementAndGet();
    return rehearsal;
  }

  public static boolean isOnThisThread() {
    return UNDER_WAY.get() > 0 && OF_THREAD.get() != null;
  }

  /** Tells whether this thread is rehearsing, and if so notes that the code tried to act. */
  public static boolean swallowsSend() {
    Rehearsal rehearsal = UNDER_WAY.get() > 0 ? OF_THREAD.get() : null;
    if (rehearsal != null) {
      rehearsal.hadEffect = true;
    }
    return rehearsal != null;
  }

  static boolean swallows(ActorRef receiver, Envelope envelope) {
    boolean swallowed = swallowsSend();
    if (swallowed) {
      Objects.requireNonNull(OF_THREAD.get()).sends.accept(receiver, envelope);
    }
    return swallowed;
  }

  /** Tells whether the code tried to send, or to use its actor context. */
  public boolean hadEffect() {
    return hadEffect;
  }

  @Override
  public void close() {
    UNDER_WAY.decrementAndGet();
    OF_THREAD.remove();
  }
}
