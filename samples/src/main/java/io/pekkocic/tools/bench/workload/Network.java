package io.pekkocic.tools.bench.workload;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/**
 * A workload's actors under any variant, and the counts that the measuring thread reads. A subclass
 * says what they do with a message.
 *
 * <p>The actors that the load asks for come first, and only their messages are counted. Those that
 * a workload needs besides, such as a source, are numbered after them.
 */
public abstract class Network {
  // Reading the clock for every message would be a good part of what is measured.
  private static final int TIMED_ONE_IN = 256;

  private final Load load;
  private final long workNanos;
  private final long untimedBits;
  private final ActorRef<Hop>[] actors;
  private final AtomicReferenceArray<Tally> tallies;
  private final AtomicInteger started = new AtomicInteger();
  private final Recorder latencies = new Recorder(2);
  private volatile boolean spawned;
  private volatile boolean flowing;

  /** What one message leads to: a change of state, and then so many messages from one onward. */
  public record Step(Tally.Change change, Hop onward, int copies) {
    /** The receiver of {@code hop} takes its money, and pays for each copy of {@code onward}. */
    static Step paying(Hop hop, Hop onward, int copies) {
      long gain = hop.amount() - (long) copies * onward.amount();
      return new Step(new Tally.Change(gain, hop.x()), onward, copies);
    }

    static Step keeping(Hop hop) {
      return paying(hop, hop, 0);
    }
  }

  Network(Load load, boolean timesAll, int extraActors) {
    this.load = load;
    workNanos = TimeUnit.MICROSECONDS.toNanos(load.workMicros());
    untimedBits = timesAll || workNanos > 0 ? 0 : TIMED_ONE_IN - 1;
    actors = references(load.actors() + extraActors);
    tallies = new AtomicReferenceArray<>(actors.length);
  }

  @SuppressWarnings("unchecked") // No other kind of reference is put in.
  static ActorRef<Hop>[] references(int size) {
    return (ActorRef<Hop>[]) new ActorRef<?>[size];
  }

  /** Sends the messages from outside that start the traffic. */
  abstract void open();

  /** Does a message's work, and changes nothing. Before {@link #setGoing}, nothing is sent on. */
  public abstract Step plan(Hop hop, Tally tally);

  /** Sends what follows from {@code hop}, once the variant has kept the change. */
  public abstract void finish(Hop hop, Step step);

  /** Tells whether {@link #finish} answers an outsider, so that a member must hold it back. */
  public boolean isRequest(Hop hop) {
    return false;
  }

  /** Tells whether all that was sent has arrived, going by the total. It is cheap to ask often. */
  public boolean addsUp() {
    return IntStream.range(0, actors.length).mapToLong(number -> tally(number).balance).sum() == 0;
  }

  /** Tells whether the states are right, once the traffic has ended. */
  public boolean isExact() {
    return addsUp();
  }

  /** Returns the dispatcher to run this actor on. */
  Props props(int number) {
    return Props.empty();
  }

  /** Spawns the actors, which rest until {@link #setGoing}. */
  public void spawn(ActorContext<?> parent, IntFunction<Behavior<Hop>> behaviors) {
    for (int number = 0; number < actors.length; number++) {
      actors[number] = parent.spawn(behaviors.apply(number), "actor-" + number, props(number));
    }
    spawned = true;
  }

  /** Returns the state of an actor that has nothing stored. */
  public final Tally openingState() {
    return Tally.opening(load.workload().bulk());
  }

  /** Notes an actor's state, at each of its starts. */
  public final void started(int number, Tally tally) {
    if (tallies.getAndSet(number, tally) == null) {
      started.incrementAndGet();
    }
  }

  /** Tells whether every actor has its state. */
  public final boolean allStarted() {
    return spawned && started.get() == actors.length;
  }

  /** Tells whether every counted actor has handled a message. */
  public final boolean allHaveWorked() {
    return counted().allMatch(tally -> tally.handled > 0);
  }

  /** Starts the traffic, which never ends. */
  public final void setGoing() {
    flowing = true;
    open();
  }

  final boolean isFlowing() {
    return flowing;
  }

  void send(Hop hop) {
    actors[hop.to()].tell(hop);
  }

  final void work() {
    Load.spin(workNanos);
  }

  /** Returns the time for a sample of messages, chosen by a random number. */
  final long sampledTime(long random) {
    return (random >>> 40 & untimedBits) == 0 ? System.nanoTime() : Hop.UNTIMED;
  }

  final void noteLatency(Hop hop) {
    if (hop.sentAt() != Hop.UNTIMED && flowing) {
      latencies.recordValue(System.nanoTime() - hop.sentAt());
    }
  }

  /** Returns the latencies since the last call, in nanoseconds. */
  public Histogram takeLatencies() {
    return latencies.getIntervalHistogram();
  }

  final Tally tally(int number) {
    return tallies.get(number);
  }

  /** Adds up the actors' own fields, with no lock that would slow them. It may lag by a message. */
  public final long sum(ToLongFunction<Tally> field) {
    return counted().mapToLong(field).sum();
  }

  private Stream<Tally> counted() {
    return IntStream.range(0, load.actors()).mapToObj(tallies::get);
  }
}
