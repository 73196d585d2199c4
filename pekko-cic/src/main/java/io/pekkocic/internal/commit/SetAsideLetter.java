package io.pekkocic.internal.commit;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.LogText;
import io.pekkocic.internal.roster.MemberRecord;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredMessage;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** One message that is set aside, as the keeper holds it and as operators see it. */
public final class SetAsideLetter implements SetAsideMessage {
  /** The place of a letter that is out of its receiver's queue. */
  public static final long NOT_QUEUED = -1;

  public static final String FAILED_EARLIER =
      "It failed before the last restart, and the log of that run says how.";

  private static final int LONGEST_CAUSE = 2_000;

  private final MemberRecord ledger;
  private final Letter letter;
  private final Setback.SetAside why;
  private final long queuedAt;

  private final String sender;
  private final String type;

  private long batch;

  public SetAsideLetter(MemberRecord ledger, Letter letter, Setback.SetAside why, long queuedAt) {
    this.ledger = ledger;
    this.letter = letter;
    this.why = why;
    this.queuedAt = queuedAt;
    sender = senderOf(letter, ledger);
    type = ledger.group().typeOf(letter);
  }

  /** Returns the id of the member that sent a letter, or the empty string if none did. */
  public static String senderOf(Letter letter, MemberRecord receiver) {
    if (letter.content() instanceof StoredMessage stored) {
      return stored.sender();
    }
    Interval origin = letter.originIn(receiver.group());
    // A timer's or a stashed message is taken out by work of the receiver's, and has no stamp.
    boolean own = origin != null && letter.stamp() == null && origin.serial() != 0;
    return origin == null || own ? "" : origin.member();
  }

  public MemberRecord ledger() {
    return ledger;
  }

  public Letter letter() {
    return letter;
  }

  public Setback.SetAside why() {
    return why;
  }

  /**
   * Returns the place of a letter that could not be stored, and that its receiver still gets in
   * this run. The line holds it, as set aside, among the mail in transit.
   */
  long queuedAt() {
    return queuedAt;
  }

  /** Returns the batch that holds it, or 0 until the line has passed the work that it came from. */
  public long batch() {
    return batch;
  }

  public void setBatch(long batch) {
    this.batch = batch;
  }

  public static long newId() {
    return ThreadLocalRandom.current().nextLong(Long.MAX_VALUE / 2);
  }

  public static Setback.SetAside because(long id, Instant time, String cause) {
    String cut = cause.length() > LONGEST_CAUSE ? cause.substring(0, LONGEST_CAUSE) : cause;
    // Half of a surrogate pair is no text that a store takes.
    String text = new String(cut.getBytes(UTF_8), UTF_8);
    return new Setback.SetAside(id, time.toEpochMilli(), text, true);
  }

  public boolean isQueued() {
    return queuedAt != NOT_QUEUED;
  }

  /** Tells whether a rollback has undone its sending. */
  public boolean isUndone() {
    Interval origin = letter.originIn(ledger.group());
    return origin != null && origin.isUndone();
  }

  public boolean isInLine() {
    Interval origin = letter.originIn(ledger.group());
    return origin == null || origin.isInLine();
  }

  boolean isInDraft() {
    Interval origin = letter.originIn(ledger.group());
    return origin == null || origin.isInDraft();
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
    String from = sender.isEmpty() ? "" : " from member " + LogText.quote(sender);
    return "message %s (%s%s to %s)".formatted(id(), type, from, ledger);
  }
}
