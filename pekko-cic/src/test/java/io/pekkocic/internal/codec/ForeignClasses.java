package io.pekkocic.internal.codec;

import java.util.List;

/** Classes that share no source file with the constants of {@link ConstantsTest}. */
final class ForeignClasses {
  static final class Token {}

  record Box(List<Object> items) {}

  private ForeignClasses() {}
}
