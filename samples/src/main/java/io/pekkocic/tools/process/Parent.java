package io.pekkocic.tools.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.pekkocic.tools.report.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A {@link ChildJvm}'s link to its parent. It takes over standard input and output. */
public final class Parent {
  private final PrintStream to = System.out;
  private final BlockingQueue<String> received = new LinkedBlockingQueue<>();

  private Parent() {}

  /** Connects, and halts this JVM as soon as the parent is gone. */
  public static Parent connect() {
    return connect(() -> Runtime.getRuntime().halt(1));
  }

  /** Connects, and runs {@code whenGone} once the parent is gone, however it died. */
  public static Parent connect(Runnable whenGone) {
    Parent parent = new Parent();
    System.setOut(System.err);
    Thread listener =
        new Thread(
            () -> {
              parent.listen();
              whenGone.run();
            },
            "parent-listener");
    listener.setDaemon(true);
    listener.start();
    return parent;
  }

  /** Sends a record. */
  public void send(Record message) {
    to.println(Json.write(message));
  }

  /** Waits for the parent's next record. */
  public <R extends Record> R receive(Class<R> type) throws InterruptedException {
    return Json.read(received.take(), type);
  }

  private void listen() {
    try (BufferedReader from = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line = from.readLine(); line != null; line = from.readLine()) {
        received.add(line);
      }
    } catch (IOException e) {
      System.err.println("Lost the parent process: " + e.getMessage());
    }
  }
}
