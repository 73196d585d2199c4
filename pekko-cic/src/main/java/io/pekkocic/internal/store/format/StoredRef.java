package io.pekkocic.internal.store.format;

/**
 * An actor reference in a form that outlives the JVM.
 *
 * @param target a member's id, or for {@link Kind#OTHER} the reference as Pekko serializes it
 */
public record StoredRef(Kind kind, String target) {

  /** What the reference points to. */
  public enum Kind {
    MEMBER,
    MESSAGE_ADAPTER,
    OTHER,
    /** The target is the ask's number in base 36, a colon and the asker's id. */
    ASK
  }
}
