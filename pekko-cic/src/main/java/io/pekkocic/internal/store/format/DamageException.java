package io.pekkocic.internal.store.format;

/** The store answered, but what it holds is missing, cut short, altered or in the wrong place. */
public final class DamageException extends Exception {
  public DamageException(String message) {
    super(message);
  }

  public static DamageException missing(String stream, long key) {
    return new DamageException(Snapshot.name(stream, key) + " is missing");
  }
}
