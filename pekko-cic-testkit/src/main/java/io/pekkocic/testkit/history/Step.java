package io.pekkocic.testkit.history;

/**
 * One line of a {@link Scenario}. Its {@code toString} is that line. Later releases may add kinds.
 */
public sealed interface Step {

  /** Returns the name of the process that takes the step. */
  String process();

  /** {@code P1 send m1 P2}. */
  record Send(String process, String message, String to) implements Step {
    @Override
    public String toString() {
      return process + " send " + message + " " + to;
    }
  }

  /** {@code P2 receive m1}. The protocol decides whether a forced checkpoint comes first. */
  record Receive(String process, String message) implements Step {
    @Override
    public String toString() {
      return process + " receive " + message;
    }
  }

  /** {@code P2 checkpoint}: a basic checkpoint. */
  record TakeCheckpoint(String process) implements Step {
    @Override
    public String toString() {
      return process + " checkpoint";
    }
  }
}
