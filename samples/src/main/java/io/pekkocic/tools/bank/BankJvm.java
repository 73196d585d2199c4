package io.pekkocic.tools.bank;

import io.pekkocic.tools.process.ChildJvm;
import io.pekkocic.tools.process.Parent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A bank in a JVM of its own, so that it can be killed. */
public final class BankJvm implements AutoCloseable {
  private final ChildJvm child;
  private volatile boolean killed;

  private record Order(Design design, BankSettings settings, String dir) {}

  private record Report(@Nullable Progress progress, @Nullable BankResult result) {}

  /** Starts a bank that keeps its state in {@code dir}. */
  public BankJvm(Design design, BankSettings settings, Path dir) throws IOException {
    child = ChildJvm.start("The bank's JVM", BankJvm.class);
    child.send(new Order(design, settings, dir.toString()));
  }

  /**
   * Follows the bank to its end, or until {@code killWhen} accepts its progress or another thread
   * closes it.
   *
   * @return how the bank ended, or nothing if it was killed
   */
  public Optional<BankResult> follow(Predicate<Progress> killWhen) throws IOException {
    try {
      while (!killed) {
        Report report = child.receive(Report.class);
        if (report.result() != null) {
          return Optional.of(report.result());
        }
        if (report.progress() != null && killWhen.test(report.progress())) {
          close();
        }
      }
    } catch (IOException ended) {
      if (!killed) {
        throw ended;
      }
    }
    return Optional.empty();
  }

  /** Sends SIGKILL, and waits until the process is gone. */
  @Override
  public void close() {
    killed = true;
    child.kill();
  }

  /** The child's side. */
  public static void main(String[] args) throws InterruptedException {
    Parent parent = Parent.connect();
    Order order = parent.receive(Order.class);
    BankResult result =
        order
            .design()
            .run(
                order.settings(),
                Path.of(order.dir()),
                progress -> parent.send(new Report(progress, null)));
    parent.send(new Report(null, result));
  }
}
