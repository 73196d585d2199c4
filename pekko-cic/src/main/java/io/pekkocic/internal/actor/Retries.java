package io.pekkocic.internal.actor;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.ValueConverter;
import io.pekkocic.internal.line.Interval;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.pekko.PekkoInternals;
import io.pekkocic.internal.pekko.Supervisors;
import io.pekkocic.internal.roster.Culprit;
import io.pekkocic.internal.roster.IntervalWork;
import io.pekkocic.internal.roster.StashBlame;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;

/**
 * The member's side of trying a message again. It keeps the retries off the supervisors' limits,
 * and finds out when a stashed message is what fails.
 */
final class Retries {
  /** A stash, and what it held just before the letter that is being tried again. */
  private record Contents(StashBuffer<Object> stash, List<Object> messages) {}

  private static final WeakReference<Letter> NONE = new WeakReference<>(null);

  private final MemberParts parts;
  private final Group group;
  private @Nullable Letter lastFailed;
  // Held weakly, since nothing says when an attempt succeeds, and a letter keeps later ones alive.
  private WeakReference<Letter> retrying = NONE;
  private List<Contents> before = List.of();
  private Culprit culprit = Culprit.LETTER;

  private WeakReference<Letter> examined = NONE;

  Retries(MemberParts parts) {
    this.parts = parts;
    group = Group.of(parts.self());
  }

  /** Tells whether a new one would do as well. */
  boolean isBlank() {
    return lastFailed == null && retrying == NONE && examined == NONE;
  }

  /** Comes before the checkpoint that precedes another attempt at {@code letter}. */
  @SuppressWarnings("unchecked") // A stash gets back only what it held.
  void prepare(Letter letter, Collection<StashBuffer<?>> stashes) {
    retrying = new WeakReference<>(letter);
    before = stashes.stream().map(it -> contentsOf((StashBuffer<Object>) it)).toList();
    StashBlame blame = parts.self().stashBlameFor(letter);
    IntervalWork work = parts.tracker().work();
    if (blame != null && work != null && letter.attempts() >= group.settings().maxAttempts()) {
      parts.self().blameStash(null);
      Object message = takeFromStash(blame.place());
      if (message != null) {
        parts.tracker().noteEvent();
        group.setAside(work, message, letter, blame.cause());
      }
    }
  }

  private static Contents contentsOf(StashBuffer<Object> stash) {
    List<Object> messages = new ArrayList<>(stash.size());
    stash.forEach(messages::add);
    return new Contents(stash, messages);
  }

  private @Nullable Object takeFromStash(int place) {
    int rest = place;
    for (Contents contents : before) {
      if (rest < contents.messages().size()) {
        Object message = contents.messages().remove(rest);
        contents.stash().clear();
        contents.messages().forEach(contents.stash()::stash);
        return message;
      }
      rest -= contents.messages().size();
    }
    return null;
  }

  /**
   * Sees a failure on its way up to the supervisors in {@code above}.
   *
   * @param reentered whether a stashed message has come back in through those supervisors
   * @param eventAttempts at the timer's, ask's or watch's event that is being handled, if one is
   */
  void thrown(
      Throwable failure, boolean reentered, @Nullable Behavior<?> above, int eventAttempts) {
    Letter letter = parts.reader().handling();
    if (letter == null) {
      if (above != null && reentered && parts.tracker().work() == null) {
        // The rest of a stash goes on into an instance that is thrown away.
        Supervisors.refundRestart(above, failure);
      }
      return;
    }
    examined = new WeakReference<>(letter);
    if (eventAttempts > 0) {
      culprit = Culprit.UNCLEAR;
    } else if (reentered || PekkoInternals.isFromUnstashing(failure)) {
      culprit = retrying.refersTo(letter) ? findInStash() : Culprit.UNCLEAR;
    } else {
      culprit = Culprit.LETTER;
    }
    if (above != null && (eventAttempts > 1 || letter.isRetry() || repeatsUndone(letter))) {
      Supervisors.refundRestart(above, failure);
    }
  }

  /** The sender of the last letter to fail may have rolled back too, and sent it anew. */
  private boolean repeatsUndone(Letter letter) {
    Interval was = lastFailed == null ? null : lastFailed.originIn(group);
    Interval is = letter.originIn(group);
    return lastFailed != null
        && was != null
        && is != null
        && was.isUndone()
        && was.member().equals(is.member())
        && ValueConverter.className(lastFailed).equals(ValueConverter.className(letter));
  }

  /** Pekko takes a message out before it hands it over, so that one is the last that is missing. */
  private Culprit findInStash() {
    int offset = 0;
    Culprit found = Culprit.LETTER;
    for (Contents contents : before) {
      List<Object> left = contentsOf(contents.stash()).messages();
      int taken = 0;
      while (!startsWith(left, contents.messages().subList(taken, contents.messages().size()))) {
        taken++;
      }
      if (taken > 0) {
        found = Culprit.stashedAt(offset + taken - 1);
      }
      offset += contents.messages().size();
    }
    return found;
  }

  private static boolean startsWith(List<Object> all, List<Object> first) {
    for (int i = 0; i < first.size(); i++) {
      if (i == all.size() || all.get(i) != first.get(i)) {
        return false;
      }
    }
    return true;
  }

  /** Notes that the member fails, and returns what is to blame. */
  Culprit failed(@Nullable Letter letter) {
    Culprit known = letter != null && examined.refersTo(letter) ? culprit : Culprit.LETTER;
    if (letter != null) {
      // A copy, since a letter keeps all later ones alive.
      lastFailed = new Letter(letter.content(), letter.origin(), null);
    }
    retrying = NONE;
    examined = NONE;
    before = List.of();
    return known;
  }
}
