package io.pekkocic.examples.wordcount;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a word is: letters and digits of any script, with apostrophes inside, in any case. */
final class Words {
  private static final Pattern WORD =
      Pattern.compile("[\\p{L}\\p{M}\\p{N}]++(?:'[\\p{L}\\p{M}\\p{N}]++)*+");
  private static final Pattern PART_OF_WORD = Pattern.compile("[\\p{L}\\p{M}\\p{N}'’]");

  private Words() {}

  static Stream<String> in(String text) {
    return WORD.matcher(Normalizer.normalize(text, Normalizer.Form.NFC).replace('’', '\''))
        .results()
        .map(word -> word.group().toLowerCase(Locale.ROOT));
  }

  /** Cuts off the end of the text, as far as the text that follows might continue it. */
  static String withoutUnfinishedWord(String text) {
    int end = text.length();
    while (end > 0
        && PART_OF_WORD.matcher(Character.toString(text.codePointBefore(end))).matches()) {
      end = text.offsetByCodePoints(end, -1);
    }
    return text.substring(0, end);
  }
}
