package io.pekkocic.tools.bench.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.LongAdder;

/** Passes TCP connections on to another port on loopback, and counts their bytes both ways. */
public final class CountingRelay implements AutoCloseable {
  private final InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
  private final ServerSocket server = new ServerSocket(0, 0, loopback);
  private final LongAdder fromCallers = new LongAdder();
  private final LongAdder toCallers = new LongAdder();

  /** Takes a free port. */
  public CountingRelay() throws IOException {}

  /** Returns the port that callers connect to. */
  public int port() {
    return server.getLocalPort();
  }

  /** Returns the bytes so far, both ways. */
  public long bytes() {
    return fromCallers.sum() + toCallers.sum();
  }

  long bytesFromCallers() {
    return fromCallers.sum();
  }

  /** Starts to accept. A connection lasts until either side closes it. */
  public void relayTo(int port) {
    inBackground(
        () -> {
          while (true) {
            Socket caller = server.accept();
            inBackground(() -> connect(caller, port));
          }
        });
  }

  private void connect(Socket caller, int port) throws IOException {
    try (caller;
        Socket callee = new Socket(loopback, port)) {
      inBackground(() -> copy(callee, caller, toCallers));
      copy(caller, callee, fromCallers);
    }
  }

  private static void copy(Socket from, Socket to, LongAdder bytes) throws IOException {
    try (to) {
      to.setTcpNoDelay(true);
      InputStream in = from.getInputStream();
      byte[] buffer = new byte[1 << 16];
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        bytes.add(read);
        to.getOutputStream().write(buffer, 0, read);
      }
    }
  }

  private interface SocketWork {
    void run() throws IOException;
  }

  private static void inBackground(SocketWork work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException closed) {
                // That is how the work ends. The nodes notice a connection that ends too soon.
              }
            },
            "counting-relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    server.close();
  }
}
