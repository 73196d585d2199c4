package io.pekkocic.tools.bench.cluster;

import static java.util.Objects.requireNonNull;

import io.pekkocic.CheckpointGroup;
import io.pekkocic.tools.bench.Await;
import io.pekkocic.tools.bench.GreatestAge;
import io.pekkocic.tools.bench.Profile;
import io.pekkocic.tools.bench.cluster.Command.Answer;
import io.pekkocic.tools.bench.cluster.Task.Count;
import java.io.IOException;
import java.time.Duration;
import java.util.stream.StreamSupport;
import org.apache.pekko.actor.AddressFromURIString;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.DispatcherSelector;
import org.apache.pekko.actor.typed.Props;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.cluster.MemberStatus;
import org.apache.pekko.cluster.typed.Cluster;
import org.apache.pekko.cluster.typed.Join;
import org.apache.pekko.remote.BoundAddressesExtension;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One node of the cluster, in its own JVM, which carries out {@link Task}s. */
final class Node {
  private static final Count DONE = new Count(0);

  private final NodeSetup setup;
  private final Profile profile;
  private final ActorSystem<Void> system;
  private final Cluster cluster;
  private @Nullable Accounts accounts;
  private @Nullable Accounts otherBank;
  private @Nullable CheckpointGroup group;
  private @Nullable TimedClient client;

  /** The address that others know it by, and the port that it listens on. */
  record Listening(String address, int port) {}

  /** This node's part of a timed run. */
  record Measured(double messagesPerSecond, long storedLines, double lineAgeMillis) {}

  Node(NodeSetup setup) throws IOException {
    this.setup = setup;
    profile = new Profile(setup.profile());
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    system = ActorSystem.create(Behaviors.empty(), "bench", setup.config());
    cluster = Cluster.get(system);
  }

  Listening listening() {
    var bound = BoundAddressesExtension.get(system).boundAddresses().head()._2().head();
    return new Listening(system.address().toString(), bound.getPort().orElseThrow());
  }

  /** Returns once it sees every node up. */
  Count join(String address) throws IOException {
    cluster.manager().tell(Join.create(AddressFromURIString.parse(address)));
    Await.orFail("The nodes did not form a cluster", () -> nodesUp() == setup.load().nodes());
    return DONE;
  }

  private long nodesUp() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false)
        .filter(member -> member.status().equals(MemberStatus.up()))
        .count();
  }

  Record carryOut(Task task) throws IOException {
    double seconds = setup.method().seconds();
    return switch (task.step()) {
      case HOST -> done(this::host);
      case START_PAYMENTS -> done(() -> teller(accounts).startPayments());
      case MEASURE -> measure();
      case STOP_PAYMENTS -> done(requireNonNull(accounts)::stopPaying);
      case CHECK -> new Count(teller(accounts).addsUp() ? 1 : 0);
      case BLOCK -> setBlocking(true);
      case UNBLOCK -> setBlocking(false);
      case WARM_UP -> client().askUntil(() -> true, setup.method().warmUpSeconds());
      case ASK -> client().askUntil(() -> true, seconds);
      case ASK_PAST_DETECTION -> client().askUntil(this::seesAnUnreachableNode, seconds);
      case SETTLE -> done(this::settle);
      case FILL -> done(() -> teller(accounts).fill(task.first(), task.end()));
      case READ ->
          new Count(
              teller(accounts).audit(task.first(), task.end()).stream()
                  .mapToLong(Answer::balance)
                  .sum());
    };
  }

  private interface Action {
    void run() throws IOException;
  }

  private static Count done(Action action) throws IOException {
    action.run();
    return DONE;
  }

  private void host() {
    accounts = new Accounts("account", Props.empty(), system, setup);
    if (setup.load().workload() == ClusterWorkload.STRAGGLER) {
      otherBank = new Accounts("other", DispatcherSelector.fromConfig("other-bank"), system, setup);
    }
    if (setup.isCheckpointed()) {
      group = CheckpointGroup.get(system);
    }
  }

  private Measured measure() throws IOException {
    Accounts bank = requireNonNull(accounts);
    profile.begin();
    long start = System.nanoTime();
    long paymentsBefore = bank.payments();
    long linesBefore = lines();
    GreatestAge age = new GreatestAge();
    age.watch(this::lineAge, start + (long) (setup.method().seconds() * 1e9));
    long end = System.nanoTime();
    age.sample(end, lineAge().toNanos());
    double speed = (bank.payments() - paymentsBefore) / ((end - start) / 1e9);
    Measured measured = new Measured(speed, lines() - linesBefore, age.millis());
    profile.end();
    return measured;
  }

  private long lines() {
    return group == null ? 0 : group.status().commits();
  }

  private Duration lineAge() {
    return group == null ? Duration.ZERO : group.status().storedLineAge();
  }

  private Count setBlocking(boolean blocking) {
    requireNonNull(otherBank).setBlocking(blocking);
    return new Count(otherBank.blocks());
  }

  private boolean seesAnUnreachableNode() {
    return !cluster.state().getUnreachable().isEmpty();
  }

  private void settle() throws IOException {
    teller(otherBank).audit();
    teller(accounts).audit();
  }

  private Teller teller(@Nullable Accounts bank) {
    return new Teller(requireNonNull(bank), setup.load().actors());
  }

  private TimedClient client() throws IOException {
    if (client == null) {
      client = new TimedClient(requireNonNull(accounts), requireNonNull(otherBank), setup.load());
    }
    return client;
  }
}
