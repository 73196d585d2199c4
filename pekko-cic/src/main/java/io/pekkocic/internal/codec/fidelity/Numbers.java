package io.pekkocic.internal.codec.fidelity;

import java.math.BigDecimal;

/** Converts a stored number to the type of its field, unless that would change it. */
public final class Numbers {

  private Numbers() {}

  public static float toFloat(Number stored) {
    float narrow = stored.floatValue();
    if (!isSame(stored, narrow, narrow)) {
      throw UnstorableValue.misfit("a float cannot hold the stored number exactly");
    }
    return narrow;
  }

  public static double toDouble(Number stored) {
    double narrow = stored.doubleValue();
    if (!isSame(stored, narrow, narrow)) {
      throw UnstorableValue.misfit("a double cannot hold the stored number exactly");
    }
    return narrow;
  }

  /** A decimal also fits if it is how {@code boxed} prints, which is all that JSON can say. */
  private static boolean isSame(Number stored, double narrow, Number boxed) {
    if (stored instanceof Double || stored instanceof Float) {
      return Double.compare(stored.doubleValue(), narrow) == 0;
    }
    if (!Double.isFinite(narrow)) {
      return false;
    }
    BigDecimal exact = new BigDecimal(stored.toString());
    return exact.compareTo(new BigDecimal(narrow)) == 0
        || (stored instanceof BigDecimal && exact.compareTo(new BigDecimal(boxed.toString())) == 0);
  }
}
