package io.pekkocic.internal.line;

import java.util.List;
import java.util.function.Supplier;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/**
 * What two threads do at once, for Lincheck's model checker, which can switch threads at each
 * access to shared memory.
 *
 * <p>It tries the same schedules in every run, those with few switches first, and prints the one
 * that fails or never ends. It assumes sequential consistency, so it cannot find a missing {@code
 * volatile}. It follows the objects that a race's fields lead to, but not how they were set up.
 */
public abstract class Race {
  private static final int SCHEDULES = Boolean.getBoolean("pekkocic.long") ? 5_000 : 150;

  // Lincheck makes a Run for each schedule, and passes it no arguments.
  private static Supplier<Race> explored;

  protected abstract void oneThread();

  protected abstract void otherThread();

  protected void afterwards() {}

  /** Runs a new race under each of many schedules. */
  public static synchronized void explore(Supplier<Race> races) {
    explored = races;
    List<List<Actor>> threads = List.of(List.of(step("oneThread")), List.of(step("otherThread")));
    new ModelCheckingOptions()
        .iterations(0)
        .addCustomScenario(new ExecutionScenario(List.of(), threads, List.of(), step("afterwards")))
        .invocationsPerIteration(SCHEDULES)
        .verifier(EpsilonVerifier.class)
        .minimizeFailedScenario(false)
        .check(Run.class);
  }

  /** Stands in for AssertJ, whose every field access the checker would follow. */
  public static void check(boolean holds, String expectation) {
    if (!holds) {
      throw new AssertionError("Expected that " + expectation);
    }
  }

  private static Actor step(String name) {
    try {
      return new Actor(Run.class.getMethod(name), List.of());
    } catch (NoSuchMethodException e) {
      throw new LinkageError(name, e);
    }
  }

  /** One schedule's race. To Lincheck, what a thread throws would be just another result. */
  public static final class Run {
    private final Race race = explored.get();
    private Throwable failure;

    public void oneThread() {
      try {
        race.oneThread();
      } catch (RuntimeException | AssertionError e) {
        failure = e;
      }
    }

    public void otherThread() {
      try {
        race.otherThread();
      } catch (RuntimeException | AssertionError e) {
        failure = e;
      }
    }

    @Validate
    public void afterwards() {
      if (failure != null) {
        throw new AssertionError(failure);
      }
      race.afterwards();
    }
  }
}
