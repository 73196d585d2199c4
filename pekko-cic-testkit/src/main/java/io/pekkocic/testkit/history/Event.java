package io.pekkocic.testkit.history;

/** One step of one process in a {@link History}. Later releases may add kinds. */
public sealed interface Event permits Event.Send, Event.Receive, Checkpoint {

  /** Returns the name of the process that took the step. */
  String process();

  /** The sending of a message. */
  record Send(Message message) implements Event {
    @Override
    public String process() {
      return message.sender();
    }
  }

  /** The delivery of a message. A checkpoint that it forced is the event before. */
  record Receive(Message message) implements Event {
    @Override
    public String process() {
      return message.receiver().orElseThrow();
    }
  }
}
