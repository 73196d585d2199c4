package io.pekkocic.examples.wordcount;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.io.IOException;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/**
 * Reads a chunk whenever the counter asks for one. Its offset is in the same line as the counts, so
 * what a crash takes from them is read again.
 */
final class Source extends AbstractBehavior<Source.ReadMore> {
  record ReadMore() {}

  private record State(String version, long offset, boolean atEnd) {}

  private final Member<State> member;
  private final TextFile file;
  private final ActorRef<Counter.Command> counter;
  private final Runnable whenRead;
  private long offset;
  private boolean atEnd;

  static Behavior<ReadMore> create(
      TextFile file, ActorRef<Counter.Command> counter, Runnable whenRead) {
    return Checkpointed.actor(
        "source",
        State.class,
        member -> Behaviors.setup(context -> new Source(context, member, file, counter, whenRead)));
  }

  private Source(
      ActorContext<ReadMore> context,
      Member<State> member,
      TextFile file,
      ActorRef<Counter.Command> counter,
      Runnable whenRead)
      throws IOException {
    super(context);
    this.member = member;
    this.file = file;
    this.counter = counter;
    this.whenRead = whenRead;
    member.saves(() -> new State(file.version(), offset, atEnd));
    if (member.restored().isPresent()) {
      restore(member.restored().get());
    }
    context.getSelf().tell(new ReadMore());
  }

  private void restore(State state) throws IOException {
    if (!state.version().equals(file.version())) {
      throw new IOException(
          "The input is not the file that this count began with. Use a new store.");
    }
    offset = state.offset();
    if (state.atEnd()) {
      reachEnd();
    }
  }

  @Override
  public Receive<ReadMore> createReceive() {
    return newReceiveBuilder().onMessage(ReadMore.class, more -> read()).build();
  }

  private Behavior<ReadMore> read() throws IOException {
    TextFile.Chunk chunk = file.read(offset);
    offset = chunk.next();
    if (chunk.text().isEmpty()) {
      counter.tell(new Counter.Finish());
      reachEnd();
    } else {
      counter.tell(new Counter.Count(chunk.text(), getContext().getSelf()));
    }
    return this;
  }

  private void reachEnd() {
    atEnd = true;
    member.afterCommit(whenRead);
  }
}
