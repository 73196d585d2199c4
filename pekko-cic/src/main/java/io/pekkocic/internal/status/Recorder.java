package io.pekkocic.internal.status;

import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.MonitorEvent;
import io.pekkocic.internal.mailbox.Groups;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.actor.AbstractActorWithTimers;
import org.apache.pekko.actor.AbstractExtensionId;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.Extension;
import org.apache.pekko.actor.Props;
import org.apache.pekko.actor.typed.javadsl.Adapter;

/** Keeps the history of this node's groups, and reports it to any node that asks. */
final class Recorder extends AbstractActorWithTimers {
  static final String NAME = "cic-status";

  /** Asks for the {@link Parts} of a report. */
  static final String REQUEST = "report";

  /** Not where members run: the page matters most when they hold every thread. */
  static final String DISPATCHER = "pekko.actor.internal-dispatcher";

  private static final Duration SAMPLE_INTERVAL = Duration.ofMillis(200);

  private static final AbstractExtensionId<Started> ONCE =
      new AbstractExtensionId<>() {
        @Override
        public Started createExtension(ExtendedActorSystem system) {
          Props props = Props.create(Recorder.class, Recorder::new).withDispatcher(DISPATCHER);
          // Here and not in the actor, so that no event falls between this call and its start.
          system.getEventStream().subscribe(system.systemActorOf(props, NAME), MonitorEvent.class);
          return new Started();
        }
      };

  private record Started() implements Extension {}

  private record Sample() {}

  private final Groups groups = Groups.of(Adapter.toTyped(getContext().getSystem()));
  private final Map<String, GroupHistory> histories = new HashMap<>();

  /** Starts the system's recorder, unless it has one. */
  static void start(ExtendedActorSystem system) {
    ONCE.get(system);
  }

  @Override
  public void preStart() {
    getTimers().startTimerWithFixedDelay(Sample.class, new Sample(), SAMPLE_INTERVAL);
  }

  @Override
  public Receive createReceive() {
    return receiveBuilder()
        .match(MonitorEvent.class, event -> historyOf(event.status().group()).add(event))
        .match(Sample.class, sample -> sample())
        .matchEquals(REQUEST, request -> report(getSender()))
        .build();
  }

  private void sample() {
    for (Group group : groups.started()) {
      historyOf(group.settings().name()).sample(group.status());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Whoever asked has a deadline.
  private void report(ActorRef replyTo) {
    List<CompletableFuture<GroupReport>> reports =
        groups.started().stream()
            .sorted(Comparator.comparing(group -> group.settings().name()))
            .map(group -> historyOf(group.settings().name()).report(group))
            .toList();
    Futures.all(reports)
        .thenAcceptAsync(
            all -> Parts.of(all).forEach(part -> replyTo.tell(part, ActorRef.noSender())),
            getContext().getDispatcher());
  }

  private GroupHistory historyOf(String group) {
    return histories.computeIfAbsent(group, name -> new GroupHistory());
  }
}
