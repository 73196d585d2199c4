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
    OTHER
  }
}
