package io.pekkocic.tools.bench;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.Recorder;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/** The work that every variant's actors do, and the counts that the measuring thread reads. */
final class Network {
  // Reading the clock for every message would be a good part of what is measured.
  private static final int TIMED_ONE_IN = 256;

  private final Workload workload;
  private final int size;
  private final long workNanos;
  private final long untimedBits;
  private final ActorRef<Hop>[] actors;
  private final ActorRef<Hop>[] receivers;
  private final AtomicReferenceArray<Tally> tallies;
  private final AtomicInteger started = new AtomicInteger();
  private final Recorder latencies = new Recorder(2);
  private volatile boolean spawned;
  private volatile boolean flowing;

  /** What one message leads to: a change of state, and then so many copies of a message. */
  record Step(Tally.Change change, Hop onward, int copies) {}

  Network(Load load, Variant variant) {
    workload = load.workload();
    size = load.actors();
    workNanos = TimeUnit.MICROSECONDS.toNanos(load.workMicros());
    untimedBits = variant.storesEachMessage() || workNanos > 0 ? 0 : TIMED_ONE_IN - 1;
    actors = references(size);
    receivers = answersClients() ? references(size) : actors;
    tallies = new AtomicReferenceArray<>(size);
  }

  @SuppressWarnings("unchecked") // The array never leaves this class.
  private static ActorRef<Hop>[] references(int size) {
    return (ActorRef<Hop>[]) new ActorRef<?>[size];
  }

  boolean answersClients() {
    return workload == Workload.REPLIES;
  }

  /** Spawns the actors, which rest until {@link #setGoing}. */
  void spawn(ActorContext<?> parent, Variant variant) {
    for (int number = 0; number < size; number++) {
      if (answersClients()) {
        receivers[number] =
            parent.spawn(Behaviors.receiveMessage(this::askAgain), "client-" + number);
      }
      actors[number] = parent.spawn(variant.actor(number, this), "actor-" + number);
    }
    spawned = true;
  }

  Tally openingState() {
    return Tally.opening(workload.bulk());
  }

  void started(int number, Tally tally) {
    if (tallies.getAndSet(number, tally) == null) {
      started.incrementAndGet();
    }
  }

  boolean allStarted() {
    return spawned && started.get() == size;
  }

  void setGoing() {
    flowing = true;
    long chain = 0;
    for (int number = 0; number < size; number++) {
      for (int i = 0; i < workload.openings(number); i++) {
        actors[number].tell(new Hop(number, number, 0, chain++, Hop.UNTIMED));
      }
    }
  }

  /** Does a message's work, and changes nothing. Before {@link #setGoing}, nothing is sent on. */
  Step plan(Hop hop, Tally tally) {
    if (workNanos > 0) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < workNanos) {
        Thread.onSpinWait();
      }
    }
    int copies = flowing ? workload.sends(hop.to(), size, tally.handled) : 0;
    boolean timed = (hop.x() >>> 40 & untimedBits) == 0;
    Hop onward = workload.onward(hop, size, timed ? System.nanoTime() : Hop.UNTIMED);
    long gain = hop.amount() - (long) copies * onward.amount();
    return new Step(new Tally.Change(gain, hop.x()), onward, copies);
  }

  /** Sends what follows from {@code hop}, once the variant has kept the change. */
  void finish(Hop hop, Step step) {
    if (answersClients()) {
      receivers[hop.to()].tell(hop);
      return;
    }
    if (flowing) {
      noteLatency(hop);
    }
    Hop onward = step.onward();
    for (int i = 0; i < step.copies(); i++) {
      receivers[onward.to()].tell(i == 0 ? onward : onward.sibling(i));
    }
  }

  private Behavior<Hop> askAgain(Hop answer) {
    noteLatency(answer);
    Hop request = new Hop(answer.from(), answer.to(), 0, answer.x() + 1, System.nanoTime());
    actors[request.to()].tell(request);
    return Behaviors.same();
  }

  private void noteLatency(Hop hop) {
    if (hop.sentAt() != Hop.UNTIMED) {
      latencies.recordValue(System.nanoTime() - hop.sentAt());
    }
  }

  /** Returns the latencies since the last call, in nanoseconds. */
  Histogram takeLatencies() {
    return latencies.getIntervalHistogram();
  }

  /** Adds up the actors' own fields, with no lock that would slow them. It may lag by a message. */
  long sum(ToLongFunction<Tally> field) {
    return IntStream.range(0, size).mapToObj(tallies::get).mapToLong(field).sum();
  }
}
