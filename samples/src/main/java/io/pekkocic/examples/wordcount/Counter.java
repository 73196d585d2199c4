package io.pekkocic.examples.wordcount;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** Counts words, and at the end hands them to the sink in order, a page at a time. */
final class Counter extends AbstractBehavior<Counter.Command> {
  private static final int PAGE_CHARS = 8 * 1024;

  sealed interface Command {}

  record Count(String text, ActorRef<Source.ReadMore> replyTo) implements Command {}

  record Finish() implements Command {}

  private final ActorRef<Sink.Command> sink;
  @Saved private final Map<String, Long> counts = new HashMap<>();

  static Behavior<Command> create(ActorRef<Sink.Command> sink) {
    return Checkpointed.actor("counter", Behaviors.setup(context -> new Counter(context, sink)));
  }

  private Counter(ActorContext<Command> context, ActorRef<Sink.Command> sink) {
    super(context);
    this.sink = sink;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Count.class, this::onCount)
        .onMessage(Finish.class, finish -> onFinish())
        .build();
  }

  private Behavior<Command> onCount(Count count) {
    Words.in(count.text()).forEach(word -> counts.merge(word, 1L, Long::sum));
    count.replyTo().tell(new Source.ReadMore());
    return this;
  }

  private Behavior<Command> onFinish() {
    StringBuilder page = new StringBuilder();
    for (var entry : new TreeMap<>(counts).entrySet()) {
      page.append(entry.getKey()).append('\t').append(entry.getValue()).append('\n');
      if (page.length() >= PAGE_CHARS) {
        sink.tell(new Sink.Append(page.toString()));
        page.setLength(0);
      }
    }
    sink.tell(new Sink.Append(page.toString()));
    sink.tell(new Sink.Close());
    return this;
  }
}
