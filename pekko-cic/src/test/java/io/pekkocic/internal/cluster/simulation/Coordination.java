package io.pekkocic.internal.cluster.simulation;

import io.pekkocic.internal.cluster.coordinator.Coordinator;
import io.pekkocic.internal.cluster.wire.Greeting;
import io.pekkocic.internal.cluster.wire.PacketKind;
import io.pekkocic.internal.cluster.wire.StoreHealth;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.SharedLineStore;
import io.pekkocic.internal.store.layers.KeyRange;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One coordinator, from its claim of the store until it finds that another has taken over. */
final class Coordination implements Coordinator.Services {
  private final World world;
  private final Machine node;
  private final FaultyDisk disk;
  private final SharedLineStore store;
  private @Nullable Coordinator coordinator;
  private Set<String> gone;
  private boolean tickIsNear;
  boolean ended;

  Coordination(World world, Machine node) {
    this.world = world;
    this.node = node;
    disk = new FaultyDisk(world);
    store = world.stores.records(disk, node::inBackground);
    gone = Set.copyOf(world.gone);
    world.count("coordinators");
    call(
        () -> store.open(0),
        opened -> coordinator = new Coordinator(opened, this, world.time.now()));
  }

  void received(byte[] packet) {
    if (coordinator == null || ended) {
      return;
    }
    if (PacketKind.of(packet) == PacketKind.HELLO) {
      coordinator.greeted(
          (Greeting.Hello) Greeting.read(packet), StoreHealth.WELL, world.time.now());
    } else {
      world.count("bytes to the coordinator", packet.length);
      coordinator.received(packet, world.time.now());
    }
    proceed();
  }

  void membersChanged() {
    gone = Set.copyOf(world.gone);
    if (coordinator != null && !ended) {
      coordinator.membersChanged();
      proceed();
    }
  }

  private void proceed() {
    if (coordinator != null && !ended && !coordinator.proceed(world.time.now()) && !tickIsNear) {
      tickIsNear = true;
      node.after(
          10 * Clock.MILLISECOND,
          () -> {
            tickIsNear = false;
            proceed();
          });
    }
  }

  @Override
  public void store(SharedLineStore.Line line, List<KeyRange> reserved) {
    call(
        () -> {
          long before = disk.bytesSaved;
          long number = store.commit(line, reserved).line();
          world.count("bytes of records", disk.bytesSaved - before);
          world.checkNewestLine();
          return number;
        },
        number -> Objects.requireNonNull(coordinator).stored(number));
  }

  /** The call is made even if the process has died meanwhile. */
  private <T> void call(Callable<T> call, Consumer<T> done) {
    world.time.after(
        world.storeDelay(),
        () -> {
          try {
            T result = call.call();
            node.after(world.storeDelay(), () -> succeeded(done, result));
          } catch (IOException e) {
            node.after(world.time.upTo(200), () -> retry(call, done));
          } catch (Exception e) {
            if (!store.wasSuperseded()) {
              throw new AssertionError(e);
            }
            world.count("coordinators fenced off");
            ended = true;
          }
        });
  }

  private <T> void succeeded(Consumer<T> done, T result) {
    if (!ended) {
      done.accept(result);
      proceed();
    }
  }

  private <T> void retry(Callable<T> call, Consumer<T> done) {
    if (!ended) {
      call(call, done);
    }
  }

  @Override
  public boolean isUp(String name) {
    return !gone.contains(name);
  }

  @Override
  public boolean isGone(String name) {
    return gone.contains(name);
  }

  @Override
  public void lost(String name) {
    world.count("nodes lost");
  }

  @Override
  public String name() {
    return node.name();
  }

  @Override
  public int packetBytes() {
    return node.packetBytes();
  }

  @Override
  public void send(String name, byte[] packet) {
    if (PacketKind.of(packet) == PacketKind.FROM_COORDINATOR) {
      world.count("bytes from the coordinator", packet.length);
    }
    node.send(name, packet);
  }
}
