package io.pekkocic.examples.devices;

import io.pekkocic.Checkpointed;
import io.pekkocic.Saved;
import java.util.HashMap;
import java.util.Map;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.AbstractBehavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.Receive;

/** Has a child for each device, and starts a {@link Query} for each request to read them all. */
final class DeviceManager extends AbstractBehavior<DeviceManager.Command> {
  sealed interface Command {}

  record Install(String deviceId, int battery) implements Command {}

  record ReadAll(ActorRef<Query.Answer> replyTo) implements Command {}

  record Gone(String deviceId) implements Command {}

  private final ActorRef<Gone> listener;
  @Saved private final Map<String, ActorRef<Device.Read>> devices = new HashMap<>();

  static Behavior<Command> create(ActorRef<Gone> listener) {
    return Checkpointed.actor(Behaviors.setup(context -> new DeviceManager(context, listener)));
  }

  private DeviceManager(ActorContext<Command> context, ActorRef<Gone> listener) {
    super(context);
    this.listener = listener;
  }

  @Override
  public Receive<Command> createReceive() {
    return newReceiveBuilder()
        .onMessage(Install.class, this::onInstall)
        .onMessage(ReadAll.class, this::onReadAll)
        .onMessage(Gone.class, this::onGone)
        .build();
  }

  private Behavior<Command> onInstall(Install install) {
    String id = install.deviceId();
    ActorRef<Device.Read> device = getContext().spawn(Device.create(id, install.battery()), id);
    getContext().watchWith(device, new Gone(id));
    devices.put(id, device);
    return this;
  }

  private Behavior<Command> onReadAll(ReadAll read) {
    getContext().spawnAnonymous(Query.create(Map.copyOf(devices), read.replyTo()));
    return this;
  }

  private Behavior<Command> onGone(Gone gone) {
    devices.remove(gone.deviceId());
    listener.tell(gone);
    return this;
  }
}
