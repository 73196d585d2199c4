package io.pekkocic.tools.cli;

/** The statuses that scripts rely on. */
final class ExitStatus {
  static final int SUCCESS = 0;

  /** The command ran and found something wrong: a useless checkpoint, a wrong balance. */
  static final int FINDING = 1;

  /** The command could not do what it was asked, and said why. */
  static final int REFUSAL = 2;

  /** A fault in cic itself, which must not pass for a finding. EX_SOFTWARE of sysexits.h. */
  static final int BUG = 70;

  private ExitStatus() {}
}
