package io.pekkocic.testkit.internal.sweep;

/**
 * Something that a member had before a crash, and not after the recovery.
 *
 * @param changedAt the number of the message that last changed it, or 0 if none did
 * @param isMeantToBe whether the code says that it is no state
 */
record Loss(
    String member,
    String what,
    String before,
    String after,
    int changedAt,
    String remedy,
    boolean isMeantToBe) {
  String name() {
    return "%s of member \"%s\"".formatted(what, member);
  }

  String explain(CleanRun clean) {
    String changed = changedAt == 0 ? "" : "\n  changed by:         " + clean.describe(changedAt);
    return "Not recovered: %s%s\n  before the crash:   %s\n  after the recovery: %s\n  %s"
        .formatted(name(), changed, before, after, remedy);
  }
}
