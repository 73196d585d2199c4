package io.pekkocic.tools.bench;

import com.typesafe.config.ConfigFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How each variant is measured.
 *
 * @param seconds the length of one timed run
 * @param soakSamples how often in a timed run to collect garbage, and note heap and store size
 * @param recovery whether to time a recovery from what each run leaves behind
 * @param postgres whether protocols store their lines in PostgreSQL, and not in files
 * @param settings configuration for the actor systems, in HOCON
 * @param profiles the directory for a profile of each timed run, or null for none
 */
public record Method(
    double seconds,
    double warmUpSeconds,
    int repeats,
    int soakSamples,
    boolean recovery,
    boolean postgres,
    List<String> settings,
    List<String> jvmOptions,
    @Nullable String profiles) {
  private static final int MAX_SECONDS = 86_400;

  /** Refuses what cannot be measured. */
  public Method {
    if (!(seconds >= 0.1 && seconds <= MAX_SECONDS)) {
      throw new IllegalArgumentException(
          "--seconds must be from 0.1 to " + MAX_SECONDS + ", not " + seconds + ".");
    }
    if (!(warmUpSeconds >= 0 && warmUpSeconds <= MAX_SECONDS)) {
      throw new IllegalArgumentException(
          "--warm-up must be from 0 to " + MAX_SECONDS + ", not " + warmUpSeconds + ".");
    }
    if (repeats < 1) {
      throw new IllegalArgumentException("--repeats must be 1 or more, not " + repeats + ".");
    }
    settings.forEach(ConfigFactory::parseString);
  }

  /** Returns the options for a run's JVM: those that a profile needs, and then the user's. */
  public List<String> allJvmOptions() {
    List<String> options = new ArrayList<>(profiles == null ? List.of() : Profile.JVM_OPTIONS);
    options.addAll(jvmOptions);
    return options;
  }

  /** Returns the path of a run's profile without its extension, or null if none is wanted. */
  public @Nullable String profile(String workload, int actors, Variant variant, int run) {
    String name = workload + "-" + actors + "-" + variant.name() + "-" + run;
    return profiles == null ? null : Path.of(profiles, name.replace(':', '-')).toString();
  }
}
