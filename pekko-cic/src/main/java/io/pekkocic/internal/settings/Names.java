package io.pekkocic.internal.settings;

import io.pekkocic.internal.store.format.StoredMember;
import java.util.Objects;

/** The rule for the names of groups and the ids of members. */
public final class Names {
  public static final String DEFAULT_GROUP = "default";

  private static final int MAX_LENGTH = StoredMember.MAX_ID_LENGTH;

  private Names() {}

  /** Returns the name, if a group may have it. */
  public static String checkGroup(String name) {
    return check("A group's name", Objects.requireNonNull(name, "group"));
  }

  /** Returns the id, if a member may have it. */
  public static String checkId(String id) {
    return check("A member's id", Objects.requireNonNull(id, "id"));
  }

  private static String check(String what, String name) {
    if (name.isEmpty() || name.length() > MAX_LENGTH) {
      throw new IllegalArgumentException(
          what + " must have 1 to " + MAX_LENGTH + " characters, not " + name.length() + ".");
    }
    return name;
  }
}
