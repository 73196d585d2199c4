package io.pekkocic.tools.bank;

import io.pekkocic.CheckpointException;
import io.pekkocic.GroupStatus;
import io.pekkocic.tools.process.ChildJvm;
import io.pekkocic.tools.process.Parent;
import io.pekkocic.tools.process.Pause;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A {@link BankNode} in a JVM of its own, so that it can be killed. */
public final class NodeJvm {
  private final ChildJvm child;
  private String address = "";

  private record Order(BankSettings settings, String databaseUrl, long pauseNanos) {}

  private record Address(String address) {}

  private enum Step {
    REPORT,
    AWAIT_NODES,
    HURRY,
    LEAVE,
    AUDIT
  }

  private record Request(Step step, int nodes) {}

  /** The answer to any request. Only an audit fills {@code statements}. */
  record Report(
      List<Statement> statements, int reachableNodes, long rollbacks, long basic, long forced) {}

  NodeJvm(int number, BankSettings settings, String databaseUrl, Duration pause)
      throws IOException {
    // Pekko warns at length of a node that has died.
    String logLevel = "-Dcic.log=" + System.getProperty("cic.log", "ERROR");
    child = ChildJvm.start("Node " + number, NodeJvm.class, logLevel);
    child.send(new Order(settings, databaseUrl, pause.toNanos()));
  }

  /** Waits for the node to start, has it join {@code seed} or itself, and returns which. */
  String join(@Nullable String seed) throws IOException {
    Address own = child.receive(Address.class);
    address = own.address();
    Address joined = seed == null ? own : new Address(seed);
    child.send(joined);
    return joined.address();
  }

  void awaitNodes(int nodes) throws IOException {
    ask(new Request(Step.AWAIT_NODES, nodes));
  }

  void hurry() throws IOException {
    ask(new Request(Step.HURRY, 0));
  }

  /** Has the node leave its cluster in good order, and then ends its JVM. */
  void leave() throws IOException {
    ask(new Request(Step.LEAVE, 0));
    kill();
  }

  Pause pause() throws IOException {
    return child.pause();
  }

  List<Statement> audit() throws IOException {
    return ask(new Request(Step.AUDIT, 0)).statements();
  }

  Report report() throws IOException {
    return ask(new Request(Step.REPORT, 0));
  }

  void kill() {
    child.kill();
  }

  /** Returns the address that others can join, once this node has joined. */
  String address() {
    return address;
  }

  private Report ask(Request request) throws IOException {
    child.send(request);
    return child.receive(Report.class);
  }

  /** The child's side. */
  public static void main(String[] args) throws InterruptedException {
    try {
      serve(Parent.connect());
    } catch (CheckpointException e) {
      System.err.println(e.getMessage());
    } catch (RuntimeException | Error e) {
      e.printStackTrace(System.err);
    } finally {
      // The actors' threads would keep this JVM alive, and the parent waiting.
      Runtime.getRuntime().halt(1);
    }
  }

  private static void serve(Parent parent) throws InterruptedException {
    Order order = parent.receive(Order.class);
    BankNode node =
        new BankNode(order.settings(), order.databaseUrl(), Duration.ofNanos(order.pauseNanos()));
    parent.send(new Address(node.address()));
    node.join(parent.receive(Address.class).address());
    while (true) {
      parent.send(answer(node, parent.receive(Request.class)));
    }
  }

  private static Report answer(BankNode node, Request request) {
    List<Statement> statements = List.of();
    switch (request.step()) {
      case AWAIT_NODES -> node.awaitNodes(request.nodes());
      case HURRY -> node.hurry();
      case LEAVE -> node.close();
      case AUDIT -> statements = node.audit();
      case REPORT -> {}
    }
    GroupStatus status = node.status();
    return new Report(
        statements,
        node.reachableNodes(),
        status.rollbacks(),
        status.basicCheckpoints(),
        status.forcedCheckpoints());
  }
}
