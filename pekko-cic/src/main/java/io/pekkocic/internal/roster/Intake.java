package io.pekkocic.internal.roster;

import io.pekkocic.internal.line.Letter;
import org.jspecify.annotations.Nullable;

/** The keeper, as members reach it from their own threads. No call waits for it. */
public interface Intake {
  int NO_CROWD = 0;

  /** Starts tracking the actor's messages, from the one after {@code first}. */
  void join(MemberRecord member, Endpoint actor, Letter first);

  void leave(MemberRecord member, Endpoint actor, boolean failed);

  /** Returns the commit round. An interval must end before it handles a message in a later one. */
  long round();

  /** Begins an interval, or returns null; the member is then nudged when it can try again. */
  @Nullable IntervalWork open(MemberRecord member, Endpoint actor, boolean starting, Timing timing);

  void closed(IntervalWork work);

  void failed(Failure failure);

  void mailArrived(MemberRecord member);

  /** Asks for a commit that includes the work of this round. */
  void commitSoon(long round);

  /** Wakes a few of the members that the keeper wants woken, if there are any. */
  void relayNudges();

  /** Returns a rough time that wraps, cheaper to read than a clock. A small group has none. */
  int crowdMillis();

  Retention retention();

  /**
   * Sets aside a message that kept failing, and that its member has taken out of its stash or
   * timers. The two are stored or undone together, with the letter's origin.
   *
   * @param trigger the letter that its failures were counted against, if any
   */
  void setAside(
      MemberRecord member, Letter letter, @Nullable Letter trigger, @Nullable String cause);

  /** Has a stored letter set aside. The member is nudged when it can go on. */
  void cannotRead(MemberRecord receiver, Letter letter, Throwable cause);

  /** Asks for the recovered letter after number {@code index}. A nudge says when to look again. */
  void wantsToReplay(MemberRecord receiver, Letter letter, long index);
}
