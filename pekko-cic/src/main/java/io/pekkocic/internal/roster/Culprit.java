package io.pekkocic.internal.roster;

import io.pekkocic.internal.store.format.Setback;

/**
 * What a failing member knows about whether the letter that it was handling is to blame.
 *
 * @param place of the stashed message that failed instead, as in {@link StashBlame}
 * @param grace how many attempts the letter gets beyond the usual number
 */
public record Culprit(int place, int grace) {
  public static final Culprit LETTER = new Culprit(Setback.Attempted.NOT_STASHED, 0);

  /** One more attempt will show, or something that the member has under way is given up first. */
  public static final Culprit UNCLEAR = new Culprit(Setback.Attempted.NOT_STASHED, 1);

  public static Culprit stashedAt(int place) {
    return new Culprit(place, 0);
  }
}
