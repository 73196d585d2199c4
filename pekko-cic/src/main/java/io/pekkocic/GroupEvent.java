package io.pekkocic;

/**
 * Something that happened to a group. Subscribe to this type on the system's event stream. Not for
 * users to implement.
 */
public interface GroupEvent {

  /** Returns what happened. */
  Kind kind();

  /** Returns a sentence about it, for people. */
  String description();

  /** Returns the group's status just afterwards. */
  GroupStatus status();

  /** What can happen. Later releases may add to these. */
  enum Kind {
    /** A stored line was loaded. */
    RECOVERED,
    /** A line was stored. */
    COMMITTED,
    /** Members rolled back after a failure. */
    ROLLED_BACK,
    /**
     * The group runs, but needs attention: its line is late, or stored members have not started.
     */
    DELAYED,
    /** The store failed, a member was refused, or a message was set aside. */
    FAILED
  }
}
