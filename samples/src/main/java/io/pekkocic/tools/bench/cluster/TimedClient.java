package io.pekkocic.tools.bench.cluster;

import io.pekkocic.tools.bench.cluster.Command.Answer;
import io.pekkocic.tools.bench.cluster.Command.Request;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;

/**
 * Times the held replies of a healthy bank, while it keeps another bank as busy.
 *
 * <p>Each request passes through three accounts. In the healthy bank they are never on the last
 * node, which is the one that gets paused. The other bank uses all nodes, and has the straggler.
 * Both get only a trickle: at full speed, a blocked entity or a paused node would leave the rest
 * more processor time, and so flatter the comparison.
 *
 * <p>It asks by the clock. A client that waited for each answer would count a stall of seconds as
 * one slow answer among thousands.
 */
final class TimedClient {
  private static final Duration BETWEEN_REQUESTS = Duration.ofMillis(5);
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final Duration GRACE = Duration.ofSeconds(10);
  private static final int TURNS_BETWEEN_STRAGGLERS = 16;

  private final Accounts healthy;
  private final Accounts other;
  private final List<Integer> healthyNumbers;
  private final List<Integer> otherNumbers;
  private final SplittableRandom random = new SplittableRandom(1);

  /** A request that is still unanswered after the grace counts with its wait so far. */
  record Latencies(double p50Millis, double p99Millis, long requests, long unanswered) {}

  private record Asked(long due, CompletableFuture<Long> answeredAt) {}

  /** Starts both banks' accounts. */
  TimedClient(Accounts healthy, Accounts other, ClusterLoad load) throws IOException {
    this.healthy = healthy;
    this.other = other;
    otherNumbers = IntStream.range(0, load.actors()).boxed().toList();
    healthyNumbers =
        new Teller(healthy, load.actors())
            .audit().stream().filter(it -> it.node() != load.nodes()).map(Answer::account).toList();
    boolean othersOnLastNode =
        new Teller(other, load.actors()).audit().stream().anyMatch(it -> it.node() == load.nodes());
    if (healthyNumbers.isEmpty() || !othersOnLastNode) {
      throw new IOException("So few accounts do not spread over the nodes. Raise --actors.");
    }
  }

  /**
   * Times the requests until the condition has held for so many seconds. It then asks on until
   * those are answered, or {@link #GRACE} is over: a stall must not look as short as the run.
   */
  Latencies askUntil(BooleanSupplier condition, double seconds) throws IOException {
    List<Asked> asked = new ArrayList<>();
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new IOException("Pekko did not notice the paused node.");
      }
      askWhenDue(start, asked);
    }
    long from = System.nanoTime();
    do {
      askWhenDue(start, asked);
    } while (System.nanoTime() - from < seconds * 1e9);
    List<Asked> timed = List.copyOf(asked);
    long over = System.nanoTime();
    for (Asked request : timed) {
      while (!request.answeredAt().isDone() && System.nanoTime() - over < GRACE.toNanos()) {
        askWhenDue(start, asked);
      }
    }
    return latencies(timed, System.nanoTime());
  }

  private void askWhenDue(long start, List<Asked> asked) {
    long due = start + asked.size() * BETWEEN_REQUESTS.toNanos();
    while (due - System.nanoTime() > 0) {
      LockSupport.parkNanos(due - System.nanoTime());
    }
    asked.add(new Asked(due, ask(healthy, any(healthyNumbers), healthyNumbers)));
    boolean stragglersTurn = asked.size() % TURNS_BETWEEN_STRAGGLERS == 1;
    var unused = ask(other, stragglersTurn ? Accounts.STRAGGLER : any(otherNumbers), otherNumbers);
  }

  private CompletableFuture<Long> ask(Accounts bank, int first, List<Integer> numbers) {
    List<Integer> onward = List.of(any(numbers), any(numbers));
    return bank.get(first)
        .<Answer>ask(replyTo -> new Request(onward, replyTo), PATIENCE)
        .toCompletableFuture()
        .thenApply(answer -> System.nanoTime());
  }

  private int any(List<Integer> numbers) {
    return numbers.get(random.nextInt(numbers.size()));
  }

  private static Latencies latencies(List<Asked> asked, long end) {
    Histogram nanos = new Histogram(3);
    long unanswered = 0;
    for (Asked request : asked) {
      long answeredAt = request.answeredAt().exceptionally(timedOut -> end).getNow(end);
      unanswered += answeredAt == end ? 1 : 0;
      nanos.recordValue(answeredAt - request.due());
    }
    return new Latencies(
        nanos.getValueAtPercentile(50) / 1e6,
        nanos.getValueAtPercentile(99) / 1e6,
        asked.size(),
        unanswered);
  }
}
