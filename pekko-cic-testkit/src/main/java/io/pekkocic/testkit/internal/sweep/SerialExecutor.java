package io.pekkocic.testkit.internal.sweep;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.apache.pekko.dispatch.DispatcherPrerequisites;
import org.apache.pekko.dispatch.ExecutorServiceConfigurator;
import org.apache.pekko.dispatch.ExecutorServiceFactory;
import org.jspecify.annotations.Nullable;

/** Gives a dispatcher one thread, and counts its tasks in the system's {@link Activity}. */
final class SerialExecutor extends ExecutorServiceConfigurator {
  private final Activity activity;

  SerialExecutor(Config config, DispatcherPrerequisites prerequisites) {
    super(config, prerequisites);
    activity = ((HoldingScheduler) prerequisites.scheduler()).activity();
  }

  /** Returns the settings that put every dispatcher of {@code config} on such an executor. */
  static Config everywhereIn(Config config) {
    Map<String, String> settings = new HashMap<>();
    for (var entry : config.entrySet()) {
      String key = entry.getKey();
      Object value = entry.getValue().unwrapped();
      if (key.endsWith(".executor") && value instanceof String name && name.endsWith("-executor")) {
        settings.put(key, SerialExecutor.class.getName());
      } else if (key.endsWith(".type") && value.equals("PinnedDispatcher")) {
        settings.put(key, "Dispatcher");
      }
    }
    settings.put("pekko.actor.default-dispatcher.executor", SerialExecutor.class.getName());
    return ConfigFactory.parseMap(settings);
  }

  @Override
  public ExecutorServiceFactory createExecutorServiceFactory(String id, ThreadFactory threads) {
    return () ->
        new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), threads) {
          @Override
          public void execute(Runnable task) {
            activity.begin();
            try {
              super.execute(task);
            } catch (RejectedExecutionException e) {
              activity.end();
              throw e;
            }
          }

          @Override
          protected void afterExecute(Runnable task, @Nullable Throwable thrown) {
            activity.end();
          }
        };
  }
}
