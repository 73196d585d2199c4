package io.pekkocic.internal.group;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.store.format.Setback;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** One message that is set aside, as the keeper holds it and as operators see it. */
final class SetAsideLetter implements SetAsideMessage {
  /** The place of a letter that is out of its receiver's queue. */
  static final long NOT_QUEUED = -1;

  static final String FAILED_EARLIER =
      "It failed before the last restart, and the log of that run says how.";

  private static final int LONGEST_CAUSE = 2_000;

  final MemberRecord ledger;
  final Letter letter;
  final Setback.SetAside why;

  /**
   * The place of a letter that could not be stored, and that its receiver still gets in this run.
   * The line holds it, as set aside, among the mail in transit.
   */
  final long queuedAt;

  private final String sender;
  private final String type;

  /** The batch that holds it, or 0 until the line has passed the work that it came from. */
  long batch;

  SetAsideLetter(MemberRecord ledger, Letter letter, Setback.SetAside why, long queuedAt) {
    this.ledger = ledger;
    this.letter = letter;
    this.why = why;
    this.queuedAt = queuedAt;
    sender = ValueConverter.senderOf(letter, ledger);
    type = ValueConverter.className(letter);
  }

  static long newId() {
    return ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2);
  }

  static Setback.SetAside because(long id, String cause) {
    String cut = cause.length() > LONGEST_CAUSE ? cause.substring(0, LONGEST_CAUSE) : cause;
    // Half of a surrogate pair is no text that a store takes.
    String text = new String(cut.getBytes(UTF_8), UTF_8);
    return new Setback.SetAside(id, System.currentTimeMillis(), text, true);
  }

  boolean isQueued() {
    return queuedAt != NOT_QUEUED;
  }

  /** Tells whether a rollback has undone its sending. */
  boolean isUndone() {
    Interval origin = letter.originIn(ledger.group());
    return origin != null && origin.isUndone();
  }

  boolean isInLine() {
    Interval origin = letter.originIn(ledger.group());
    return origin == null || origin.isInLine();
  }

  @Override
  public String id() {
    return why.name();
  }

  @Override
  public Optional<String> sender() {
    return sender.isEmpty() ? Optional.empty() : Optional.of(sender);
  }

  @Override
  public String receiver() {
    return ledger.id();
  }

  @Override
  public String type() {
    return type;
  }

  @Override
  public String cause() {
    return why.cause();
  }

  @Override
  public Instant time() {
    return Instant.ofEpochMilli(why.epochMillis());
  }

  @Override
  public String toString() {
    String from = sender.isEmpty() ? "" : " from member " + GroupMonitor.quote(sender);
    return "message %s (%s%s to %s)".formatted(id(), type, from, ledger);
  }
}
