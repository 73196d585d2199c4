package io.pekkocic.internal.mailbox;

import io.pekkocic.internal.codec.Codec;
import io.pekkocic.internal.group.Group;
import io.pekkocic.internal.group.MemberMail;
import io.pekkocic.internal.group.Observer;
import io.pekkocic.internal.pekko.RequiredVersions;
import io.pekkocic.internal.pekko.TopLevelActors;
import io.pekkocic.internal.settings.GroupSettings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.dispatch.Envelope;
import org.jspecify.annotations.Nullable;

/** The Pekko extension: an actor system's groups, and what they share. */
public final class Groups implements Extension {
  private static final ExtensionId<Groups> ID =
      new ExtensionId<>() {
        @Override
        public Groups createExtension(ActorSystem<?> system) {
          return new Groups(system);
        }
      };

  private final ActorSystem<?> system;
  private final Codec codec;
  private final TopLevelActors topLevel;
  private final Envelope chores;
  private final boolean stampsByDefault;
  private final MemberMail mail = new DirectMail(this::envelope);
  private final Map<String, Group> groups = new ConcurrentHashMap<>();
  private final Set<Class<?>> usedClasses = ConcurrentHashMap.newKeySet();
  private volatile @Nullable Observer observer;

  private Groups(ActorSystem<?> system) {
    RequiredVersions.check(system);
    this.system = system;
    codec = new Codec(system);
    topLevel = new TopLevelActors(system.classicSystem());
    chores = envelope(CheckpointSignal.INSTANCE);
    stampsByDefault =
        system
            .settings()
            .config()
            .getString("pekko.actor.typed.default-mailbox.mailbox-type")
            .equals("io.pekkocic.StampingMailbox");
    DeadLetterForwarder.start(system);
  }

  public static Groups of(ActorSystem<?> system) {
    return ID.apply(system);
  }

  /** Returns the group, and starts it if this is its first use. */
  public Group named(String name) {
    Group known = groups.get(name);
    return known != null
        ? known
        : named(name, (settings, shared) -> Group.start(system, settings, shared, mail));
  }

  /** Returns the group, which {@code starter} starts if this is its first use. */
  public Group named(String name, BiFunction<GroupSettings, Codec, Group> starter) {
    return groups.computeIfAbsent(name, same -> starter.apply(settingsOf(name), codec));
  }

  /** Tells whether typed actors have the stamping mailbox unless they are given another. */
  public boolean stampsByDefault() {
    return stampsByDefault;
  }

  public MemberMail mail() {
    return mail;
  }

  /** Returns the groups that have started so far. */
  public List<Group> started() {
    return List.copyOf(groups.values());
  }

  /** Shows {@code observer} the members that start from now on. False if another has its place. */
  public synchronized boolean observe(Observer observer) {
    if (this.observer == null) {
      this.observer = observer;
    }
    return observer.equals(this.observer);
  }

  /** Stops every group as a crash would. */
  public void halt() throws InterruptedException {
    for (Group group : groups.values()) {
      group.halt();
    }
  }

  public @Nullable Observer observer() {
    return observer;
  }

  Envelope chores() {
    return chores;
  }

  public Envelope envelope(Object message) {
    return envelope(message, null);
  }

  Envelope envelope(Object message, @Nullable ActorRef classicSender) {
    return Envelope.apply(message, classicSender, system.classicSystem());
  }

  TopLevelActors topLevel() {
    return topLevel;
  }

  /** Returns true once for each class, of a message or of a function. */
  public boolean isFirstUse(Class<?> type) {
    return !usedClasses.contains(type) && usedClasses.add(type);
  }

  private GroupSettings settingsOf(String name) {
    ClassLoader loader = system.dynamicAccess().classLoader();
    return GroupSettings.of(system.settings().config(), name, loader);
  }
}
