package io.pekkocic.internal.actor;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigValue;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.actor.shape.Shape;
import io.pekkocic.internal.pekko.RunningActors;
import io.pekkocic.internal.roster.LogText;
import java.util.List;
import java.util.function.Supplier;
import org.apache.pekko.actor.ExtendedActorSystem;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Extension;
import org.apache.pekko.actor.typed.ExtensionId;
import org.apache.pekko.actor.typed.RecipientRef;
import org.apache.pekko.actor.typed.javadsl.ActorContext;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.actor.typed.javadsl.StashBuffer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Runs an actor with no checkpoints, as an application's own tests expect to find it. */
public final class PlainRun implements MemberHandle {
  private static final String KEY = "pekko.cic.run-plain";
  private static final List<String> STORE_KEYS =
      List.of("pekko.cic.store.plugin", "pekko.cic.file-store.dir", "pekko.cic.groups");
  private static final String TEST_GUARDIAN =
      "org.apache.pekko.actor.testkit.typed.internal.ActorTestKitGuardian";

  private static final ExtensionId<Choice> CHOICE =
      new ExtensionId<>() {
        @Override
        public Choice createExtension(ActorSystem<?> system) {
          return new Choice(isChosenIn(system));
        }
      };

  private record Choice(boolean plain) implements Extension {}

  private final String id;

  public PlainRun(String id) {
    this.id = id;
  }

  static boolean appliesTo(ActorContext<?> context) {
    return RunningActors.isSynchronous(context) || isChosen(context.getSystem());
  }

  /** Tells whether all actors of this system run plain. */
  public static boolean isChosen(ActorSystem<?> system) {
    return CHOICE.apply(system).plain();
  }

  private static boolean isChosenIn(ActorSystem<?> system) {
    Config config = system.settings().config();
    String choice = config.hasPath(KEY) ? config.getString(KEY) : "auto";
    boolean plain =
        switch (choice) {
          case "on", "true", "yes" -> true;
          case "off", "false", "no" -> false;
          case "auto" -> isTestKit(system) && !choosesStore(system);
          default ->
              throw new CheckpointException(
                  "%s must be auto, on or off, not %s.".formatted(KEY, LogText.quote(choice)));
        };
    if (plain) {
      LoggerFactory.getLogger("io.pekkocic")
          .info("Checkpointed.actor takes no checkpoints in {}: see {}.", system.name(), KEY);
    }
    return plain;
  }

  static boolean isTestKit(ActorSystem<?> system) {
    Behavior<?> guardian =
        RunningActors.behaviorOf(((ExtendedActorSystem) system.classicSystem()).guardian());
    return guardian != null && Shape.of(guardian).hasCodeIn(TEST_GUARDIAN);
  }

  private static boolean choosesStore(ActorSystem<?> system) {
    Config config = system.settings().config();
    for (String key : STORE_KEYS) {
      ConfigValue value = config.hasPath(key) ? config.getValue(key) : null;
      if (value != null && !"reference.conf".equals(value.origin().resource())) {
        return true;
      }
    }
    return false;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public @Nullable Object restored() {
    return null;
  }

  @Override
  public void saves(Supplier<?> state) {}

  @Override
  public <T> void savesStash(StashBuffer<T> stash) {}

  @Override
  public void checkpoint() {}

  @Override
  public void afterCommit(Runnable action) {
    action.run();
  }

  @Override
  public <M> void tellAfterCommit(RecipientRef<M> recipient, M message) {
    recipient.tell(message);
  }

  @Override
  public <T> Behavior<T> finished() {
    return Behaviors.stopped();
  }
}
