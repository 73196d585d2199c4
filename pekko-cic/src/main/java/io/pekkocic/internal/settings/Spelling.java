package io.pekkocic.internal.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds what the user probably meant. */
final class Spelling {

  private Spelling() {}

  static Optional<String> nearest(String given, Collection<String> candidates) {
    return candidates.stream().sorted().min(Comparator.comparingInt(c -> distance(given, c)));
  }

  /** The nearest candidate, if at most half of the text has to change. */
  static Optional<String> close(String given, Collection<String> candidates) {
    return nearest(given, candidates).filter(c -> distance(given, c) <= (c.length() + 1) / 2);
  }

  /** Levenshtein's distance, without regard to case. */
  static int distance(String first, String second) {
    String from = first.toLowerCase(Locale.ROOT);
    String to = second.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < to.length(); j++) {
        int replace = diagonal + (from.charAt(i) == to.charAt(j) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replace, Math.min(row[j], row[j + 1]) + 1);
      }
    }
    return row[to.length()];
  }
}
