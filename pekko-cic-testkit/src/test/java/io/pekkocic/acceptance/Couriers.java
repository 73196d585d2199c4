package io.pekkocic.acceptance;

import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import io.pekkocic.MemberOptions;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.pekko.actor.testkit.typed.javadsl.ActorTestKit;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.japi.function.Function2;

/**
 * A workload that checks itself. Depots pass parcels at random, now and then by way of a courier, a
 * child that they spawn, keep, stop or let finish, and that may use a runner of its own. Everyone
 * numbers what it sends, so a loss, a repeat or a reordering shows in the final {@link Tally}.
 */
final class Couriers {
  private static final int DEPOTS = 3;
  private static final List<Fate> FATES = List.of(Fate.values());

  /** What the test does to the workload. */
  interface Surroundings {
    Supervision supervisionOf(String id);

    /** Runs in the middle of each handler, and may throw. */
    void step();

    /** Runs at the end of each start, and may throw. */
    void starting(String id);

    /** Runs once a hop is stored. */
    void stored(String hop);
  }

  sealed interface Mail {}

  record Start(List<ActorRef<Mail>> depots, int hops) implements Mail {}

  record Parcel(List<ActorRef<Mail>> depots, long seed, int hopsLeft) {}

  record Passed(int from, long number, Parcel parcel) implements Mail {}

  record Errand(long number, Parcel parcel, Fate fate, ActorRef<Back> replyTo) implements Mail {}

  record Back(String name, Parcel parcel, boolean inOrder) implements Mail {}

  record Ended(String name, long life) implements Mail {}

  record Report(CompletableFuture<Tally> tally) implements Mail {}

  record Tally(long hops, long delivered, String errors, long strayChildren) {
    Tally plus(Tally other) {
      return new Tally(
          hops + other.hops,
          delivered + other.delivered,
          errors + other.errors,
          strayChildren + other.strayChildren);
    }
  }

  /** What becomes of a courier after an errand. */
  enum Fate {
    STAYS,
    FINISHES,
    IS_STOPPED
  }

  static final class Hire {
    ActorRef<Mail> ref;
    long life;
    long errands;
    boolean busy;
    Fate fate;
  }

  static final class Depot {
    boolean started;
    long[] sentTo = new long[DEPOTS];
    long[] receivedFrom = new long[DEPOTS];
    Map<String, Hire> hires = new TreeMap<>();
    long lives;
    long hops;
    long delivered;
    String errors = "";
  }

  static final class Courier {
    long errands;
    long delegated;
    ActorRef<Mail> runner;
    Errand current;
  }

  private final Surroundings surroundings;
  private final int hops;

  Couriers(Surroundings surroundings, int hops) {
    this.surroundings = surroundings;
    this.hops = hops;
  }

  /** Spawns the depots, and has each start a parcel unless it remembers doing so. */
  List<ActorRef<Mail>> spawn(ActorTestKit actors) {
    List<ActorRef<Mail>> depots =
        IntStream.range(0, DEPOTS).mapToObj(me -> actors.spawn(depot(me))).toList();
    depots.forEach(depot -> depot.tell(new Start(depots, hops)));
    return depots;
  }

  Tally expected() {
    return new Tally((long) DEPOTS * hops, DEPOTS, "", 0);
  }

  static CompletableFuture<Tally> tally(List<ActorRef<Mail>> depots) {
    CompletableFuture<Tally> total = CompletableFuture.completedFuture(new Tally(0, 0, "", 0));
    for (ActorRef<Mail> depot : depots) {
      Report report = new Report(new CompletableFuture<>());
      depot.tell(report);
      total = total.thenCombine(report.tally(), Tally::plus);
    }
    return total;
  }

  private <S> Behavior<Mail> member(
      String id, Class<S> type, Function2<ActorContext<Mail>, Member<S>, Behavior<Mail>> start) {
    Supervision supervision = surroundings.supervisionOf(id);
    return supervision.outside(
        Checkpointed.member(
            id,
            type,
            MemberOptions.defaults().withChildren(this::courier),
            member ->
                supervision.inside(
                    Behaviors.setup(
                        context -> {
                          Behavior<Mail> started = start.apply(context, member);
                          surroundings.starting(id);
                          return started;
                        }))));
  }

  private Behavior<Mail> depot(int me) {
    return member(
        "depot-" + me,
        Depot.class,
        (context, member) ->
            Behaviors.receiveMessage(new DepotActor(me, context, member)::receive));
  }

  private Behavior<Mail> courier(String id) {
    return member(
        id,
        Courier.class,
        (context, member) -> {
          Courier state = member.restored().orElseGet(Courier::new);
          member.saves(() -> state);
          return Behaviors.receiveMessage(mail -> runErrand(context, id, state, mail));
        });
  }

  private Behavior<Mail> runErrand(
      ActorContext<Mail> context, String id, Courier state, Mail mail) {
    boolean inOrder;
    if (mail instanceof Errand errand) {
      state.current = errand;
      inOrder = ++state.errands == errand.number();
      if (inOrder && !id.endsWith("runner") && errand.parcel().seed() % 2 == 0) {
        if (state.runner == null) {
          state.runner = context.spawn(courier(id + "/runner"), "runner");
        }
        state.runner.tell(
            new Errand(++state.delegated, errand.parcel(), Fate.STAYS, context.getSelf().narrow()));
        surroundings.step();
        return Behaviors.same();
      }
    } else {
      inOrder = ((Back) mail).inOrder();
    }
    state
        .current
        .replyTo()
        .tell(new Back(context.getSelf().path().name(), state.current.parcel(), inOrder));
    surroundings.step();
    return state.current.fate() == Fate.FINISHES ? Behaviors.stopped() : Behaviors.same();
  }

  private final class DepotActor {
    private final int me;
    private final ActorContext<Mail> context;
    private final Member<Depot> member;
    private final Depot state;
    private final ActorRef<Back> adapter;

    DepotActor(int me, ActorContext<Mail> context, Member<Depot> member) {
      this.me = me;
      this.context = context;
      this.member = member;
      state = member.restored().orElseGet(Depot::new);
      member.saves(() -> state);
      adapter = context.messageAdapter(Back.class, back -> back);
      state.hires.forEach((name, hire) -> context.watchWith(hire.ref, new Ended(name, hire.life)));
    }

    Behavior<Mail> receive(Mail mail) {
      if (mail instanceof Report report) {
        long strays =
            Math.abs(context.getChildren().size() - state.hires.size())
                + state.hires.values().stream().filter(hire -> hire.fate != Fate.STAYS).count();
        report.tally().complete(new Tally(state.hops, state.delivered, state.errors, strays));
        return Behaviors.same();
      }
      if (mail instanceof Start start && !state.started) {
        state.started = true;
        pass(new Parcel(start.depots(), me, start.hops()));
      } else if (mail instanceof Passed passed) {
        expect(++state.receivedFrom[passed.from()] == passed.number(), passed);
        hop(passed.parcel());
      } else if (mail instanceof Back back) {
        cameBack(back);
      } else if (mail instanceof Ended ended) {
        ended(ended);
      }
      surroundings.step();
      return Behaviors.same();
    }

    private void hop(Parcel parcel) {
      state.hops++;
      SplittableRandom random = new SplittableRandom(~parcel.seed());
      if (random.nextInt(4) == 0) {
        String hop = member.id() + " hop " + state.hops;
        member.afterCommit(() -> surroundings.stored(hop));
      }
      String name = "courier-" + random.nextInt(2);
      Hire hire = state.hires.get(name);
      if (random.nextBoolean() || (hire != null && (hire.busy || hire.fate != Fate.STAYS))) {
        pass(parcel);
        return;
      }
      if (hire == null) {
        hire = new Hire();
        hire.life = ++state.lives;
        hire.ref = context.spawn(courier(member.id() + "/" + name), name);
        context.watchWith(hire.ref, new Ended(name, hire.life));
        state.hires.put(name, hire);
      }
      hire.busy = true;
      hire.fate = FATES.get(random.nextInt(FATES.size()));
      hire.ref.tell(new Errand(++hire.errands, parcel, hire.fate, adapter));
    }

    private void cameBack(Back back) {
      Hire hire = state.hires.get(back.name());
      expect(back.inOrder() && hire != null && hire.busy, back);
      if (hire != null) {
        hire.busy = false;
        if (hire.fate == Fate.IS_STOPPED) {
          context.getChild(back.name()).ifPresent(context::stop);
        }
      }
      pass(back.parcel());
    }

    private void ended(Ended ended) {
      // A watch that is made again after a rollback may report twice.
      Hire hire = state.hires.get(ended.name());
      if (hire != null && hire.life == ended.life()) {
        expect(!hire.busy && hire.fate != Fate.STAYS, ended);
        state.hires.remove(ended.name());
      }
    }

    private void pass(Parcel parcel) {
      if (parcel.hopsLeft() == 0) {
        state.delivered++;
        return;
      }
      SplittableRandom random = new SplittableRandom(parcel.seed() + hops);
      int to = random.nextInt(DEPOTS);
      Parcel next = new Parcel(parcel.depots(), random.nextLong(), parcel.hopsLeft() - 1);
      parcel.depots().get(to).tell(new Passed(me, ++state.sentTo[to], next));
    }

    private void expect(boolean holds, Mail mail) {
      state.errors += holds ? "" : member.id() + " did not expect " + mail + ". ";
    }
  }
}
