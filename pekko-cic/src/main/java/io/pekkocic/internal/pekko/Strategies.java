package io.pekkocic.internal.pekko;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigRenderOptions;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.apache.pekko.actor.typed.BackoffSupervisorStrategy;
import org.apache.pekko.actor.typed.RestartSupervisorStrategy;
import org.apache.pekko.actor.typed.SupervisorStrategy;
import org.slf4j.event.Level;

/** Writes a typed supervisor strategy, whose settings Pekko hides, as JSON, and reads it again. */
public final class Strategies {
  private Strategies() {}

  public static String toText(SupervisorStrategy strategy) {
    Map<String, Object> settings = new TreeMap<>();
    settings.put("kind", strategy instanceof SupervisorStrategy.Resume ? "resume" : "stop");
    settings.put("logs", strategy.loggingEnabled());
    settings.put("level", strategy.logLevel().name());
    if (strategy instanceof SupervisorStrategy.RestartOrBackoff restarting) {
      settings.put("restarts", restarting.maxRestarts());
      settings.put("stopsChildren", restarting.stopChildren());
      settings.put("stash", restarting.stashCapacity());
    }
    if (strategy instanceof SupervisorStrategy.Restart restart) {
      settings.put("kind", "restart");
      settings.put("withinNanos", restart.withinTimeRange().toNanos());
    } else if (strategy instanceof SupervisorStrategy.Backoff backoff) {
      settings.put("kind", "backoff");
      settings.put("minNanos", backoff.minBackoff().toNanos());
      settings.put("maxNanos", backoff.maxBackoff().toNanos());
      settings.put("random", backoff.randomFactor());
      settings.put("resetNanos", backoff.resetBackoffAfter().toNanos());
      settings.put("criticalLevel", backoff.criticalLogLevel().name());
      settings.put("criticalAfter", backoff.criticalLogLevelAfter());
    }
    return ConfigFactory.parseMap(settings).root().render(ConfigRenderOptions.concise());
  }

  public static SupervisorStrategy fromText(String text) {
    Config settings = ConfigFactory.parseString(text);
    SupervisorStrategy strategy =
        switch (settings.getString("kind")) {
          case "resume" -> SupervisorStrategy.resume();
          case "restart" -> restart(settings);
          case "backoff" -> backoff(settings);
          default -> SupervisorStrategy.stop();
        };
    return strategy
        .withLoggingEnabled(settings.getBoolean("logs"))
        .withLogLevel(settings.getEnum(Level.class, "level"));
  }

  private static RestartSupervisorStrategy restart(Config settings) {
    return SupervisorStrategy.restart()
        .withLimit(settings.getInt("restarts"), Duration.ofNanos(settings.getLong("withinNanos")))
        .withStopChildren(settings.getBoolean("stopsChildren"))
        .withStashCapacity(settings.getInt("stash"));
  }

  private static BackoffSupervisorStrategy backoff(Config settings) {
    return SupervisorStrategy.restartWithBackoff(
            Duration.ofNanos(settings.getLong("minNanos")),
            Duration.ofNanos(settings.getLong("maxNanos")),
            settings.getDouble("random"))
        .withResetBackoffAfter(Duration.ofNanos(settings.getLong("resetNanos")))
        .withMaxRestarts(settings.getInt("restarts"))
        .withStopChildren(settings.getBoolean("stopsChildren"))
        .withStashCapacity(settings.getInt("stash"))
        .withCriticalLogLevel(
            settings.getEnum(Level.class, "criticalLevel"), settings.getInt("criticalAfter"));
  }
}
