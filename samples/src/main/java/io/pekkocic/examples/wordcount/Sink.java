package io.pekkocic.examples.wordcount;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.WRITE;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/**
 * Appends to a file, and keeps the file's length in its state. What lies beyond that length after a
 * crash was written by undone work, so it is cut off, and then written again.
 */
final class Sink extends AbstractBehavior<Sink.Command> {
  sealed interface Command {}

  record Append(String text) implements Command {}

  record Close() implements Command {}

  private record State(long length, boolean closed) {}

  private final Member<State> member;
  private final Path output;
  private final Runnable whenDone;
  private long length;
  private boolean closed;

  static Behavior<Command> create(Path output, Runnable whenDone) {
    return Checkpointed.actor(
        "sink",
        State.class,
        member -> Behaviors.setup(context -> new Sink(context, member, output, whenDone)));
  }

  private Sink(ActorContext<Command> context, Member<State> member, Path output, Runnable whenDone)
      throws IOException {
    super(context);
    this.member = member;
    this.output = output;
    this.whenDone = whenDone;
    State state = member.restored().orElse(new State(0, false));
    length = state.length();
    member.saves(() -> new State(length, closed));
    cutBack();
    if (state.closed()) {
      // The process may have died between the commit and the action.
      close();
    }
  }

  private void cutBack() throws IOException {
    try (FileChannel file = FileChannel.open(output, CREATE, WRITE)) {
      if (file.size() < length) {
        throw new IOException(output + " has lost what this count wrote to it. Use a new store.");
      }
      file.truncate(length);
    }
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Append.class, this::append)
        .onMessage(Close.class, close -> close())
        .build();
  }

  private Behavior<Command> append(Append append) throws IOException {
    byte[] bytes = append.text().getBytes(UTF_8);
    // Synced, so that no stored line counts on bytes that a power cut could still take.
    Files.write(output, bytes, APPEND, SYNC);
    length += bytes.length;
    return this;
  }

  private Behavior<Command> close() {
    closed = true;
    member.afterCommit(whenDone);
    return this;
  }
}
