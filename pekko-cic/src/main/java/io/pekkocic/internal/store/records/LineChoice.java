package io.pekkocic.internal.store.records;

import io.pekkocic.internal.store.format.Keys;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A line as an operator names it: by its number, or by the name of a savepoint. */
public record LineChoice(String text) {
  private static final Pattern LINE_NUMBER = Pattern.compile("[1-9][0-9]{0,17}");
  private static final Pattern ANY_NUMBER = Pattern.compile("[-+]?[0-9]*\\.?[0-9]+");
  private static final int MAX_NAME_LENGTH = 100;

  /** Refuses text that can name no line. */
  public LineChoice {
    if (!LINE_NUMBER.matcher(text).matches() && !isName(text)) {
      throw new IllegalArgumentException(
          "'%s' is neither a line's number nor a savepoint's name.".formatted(text));
    }
  }

  public static LineChoice of(long number) {
    return new LineChoice(Long.toString(number));
  }

  /** Returns the name, if a savepoint may have it. */
  public static String checkName(String name) {
    if (!isName(name)) {
      throw new IllegalArgumentException(
          "A savepoint's name must have 1 to %d printable characters, and be neither a number nor 'newest'."
              .formatted(MAX_NAME_LENGTH));
    }
    return name;
  }

  public static boolean isNumber(String text) {
    return ANY_NUMBER.matcher(text).matches();
  }

  /** Tells whether this is the line with that key, or with that savepoint. */
  public boolean matches(long lineKey, @Nullable String savepoint) {
    return text.equals(isNumber(text) ? Long.toString(Keys.count(lineKey)) : savepoint);
  }

  @Override
  public String toString() {
    return isNumber(text) ? "line " + text : "savepoint '" + text + "'";
  }

  private static boolean isName(String text) {
    return !text.isBlank()
        && text.length() <= MAX_NAME_LENGTH
        && text.chars().noneMatch(Character::isISOControl)
        && !isNumber(text)
        && !text.equals("newest");
  }
}
