package io.pekkocic.tools.bench.cluster;

import io.pekkocic.tools.bench.Method;
import io.pekkocic.tools.bench.Storage;
import io.pekkocic.tools.bench.Variant;
import io.pekkocic.tools.bench.cluster.Task.Count;
import io.pekkocic.tools.bench.cluster.Task.Step;
import io.pekkocic.tools.process.ChildJvm;
import io.pekkocic.tools.process.Parent;
import io.pekkocic.tools.process.Pause;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cluster with a JVM for each {@link Node}, as the measuring JVM sees it. It ends in a crash. */
public final class Nodes implements AutoCloseable {
  // The first undoes ChildJvm's choice of a quick start over full speed.
  private static final List<String> JVM_OPTIONS =
      List.of("-XX:TieredStopAtLevel=4", "-Xms1g", "-Xmx2g", "-XX:+ExitOnOutOfMemoryError");

  private final ClusterLoad load;
  private final Variant variant;
  private final Method method;
  private final Storage storage;
  private final List<ChildJvm> jvms = new ArrayList<>();
  private final List<CountingRelay> wires = new ArrayList<>();
  private final List<CountingRelay> storeLinks = new ArrayList<>();

  Nodes(ClusterLoad load, Variant variant, Method method, Storage storage) {
    this.load = load;
    this.variant = variant;
    this.method = method;
    this.storage = storage;
  }

  /**
   * Starts the JVMs and waits until they are a cluster, which hosts no entities yet.
   *
   * @param profile the start of the names of the nodes' profiles, if they are to record any
   */
  void form(@Nullable String profile) throws IOException {
    for (int number = 1; number <= load.nodes(); number++) {
      String own = profile == null ? null : profile + "-node-" + number;
      launch(new NodeSetup(load, variant, method, number, storage, 0, own));
    }
    join();
  }

  /** As {@link #form}, with a relay in front of each node, and one between it and the store. */
  void formBehindRelays() throws IOException {
    for (int number = 1; number <= load.nodes(); number++) {
      CountingRelay wire = new CountingRelay();
      wires.add(wire);
      CountingRelay link = new CountingRelay();
      storeLinks.add(link);
      link.relayTo(storage.port());
      launch(
          new NodeSetup(
              load, variant, method, number, storage.onPort(link.port()), wire.port(), null));
    }
    join();
  }

  private void launch(NodeSetup setup) throws IOException {
    List<String> options = new ArrayList<>(JVM_OPTIONS);
    options.addAll(method.allJvmOptions());
    ChildJvm jvm =
        ChildJvm.start("Node " + setup.number(), Nodes.class, options.toArray(String[]::new));
    jvms.add(jvm);
    jvm.send(setup);
  }

  private void join() throws IOException {
    List<Node.Listening> nodes = answers(Node.Listening.class);
    for (int i = 0; i < wires.size(); i++) {
      wires.get(i).relayTo(nodes.get(i).port());
    }
    jvms.forEach(jvm -> jvm.send(nodes.get(0)));
    answers(Count.class);
  }

  /** Has all nodes take the step at once, and returns the sum of their counts. */
  long all(Step step) throws IOException {
    return all(step, Count.class).stream().mapToLong(Count::value).sum();
  }

  <R extends Record> List<R> all(Step step, Class<R> answer) throws IOException {
    jvms.forEach(jvm -> jvm.send(Task.of(step)));
    return answers(answer);
  }

  /** Has the first node, which has the client, carry out the task. */
  long client(Task task) throws IOException {
    return client(task, Count.class).value();
  }

  <R extends Record> R client(Task task, Class<R> answer) throws IOException {
    jvms.get(0).send(task);
    return jvms.get(0).receive(answer);
  }

  private <R extends Record> List<R> answers(Class<R> type) throws IOException {
    List<R> answers = new ArrayList<>();
    for (ChildJvm jvm : jvms) {
      answers.add(jvm.receive(type));
    }
    return answers;
  }

  /** Pauses the last node, which has no singleton. */
  Pause pauseLast() throws IOException {
    return jvms.get(jvms.size() - 1).pause();
  }

  /** Returns all TCP payload between the nodes so far. */
  long wireBytes() {
    return wires.stream().mapToLong(CountingRelay::bytes).sum();
  }

  /** Returns the TCP payload that each node has sent to the store so far. */
  long[] storeBytes() {
    return storeLinks.stream().mapToLong(CountingRelay::bytesFromCallers).toArray();
  }

  @Override
  public void close() throws IOException {
    jvms.forEach(ChildJvm::kill);
    for (List<CountingRelay> relays : List.of(wires, storeLinks)) {
      for (CountingRelay relay : relays) {
        relay.close();
      }
    }
  }

  /** A node's side. */
  public static void main(String[] args) throws InterruptedException {
    try {
      Parent parent = Parent.connect();
      Node node = new Node(parent.receive(NodeSetup.class));
      parent.send(node.listening());
      parent.send(node.join(parent.receive(Node.Listening.class).address()));
      while (true) {
        parent.send(node.carryOut(parent.receive(Task.class)));
      }
    } catch (IOException | RuntimeException e) {
      System.err.println(e);
    } finally {
      // The actors' threads would keep this JVM alive, and the parent waiting.
      Runtime.getRuntime().halt(1);
    }
  }
}
