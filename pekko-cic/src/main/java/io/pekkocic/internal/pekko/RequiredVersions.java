package io.pekkocic.internal.pekko;

import com.fasterxml.jackson.databind.cfg.PackageVersion;
import io.pekkocic.CheckpointException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.pekko.actor.typed.ActorSystem;

/**
 * Refuses a Pekko or a Jackson that lacks methods that this library calls. Pekko itself refuses a
 * mix of its own versions, before any group starts.
 */
public final class RequiredVersions {
  private static final String OLDEST_PEKKO = "1.1.0";
  private static final String OLDEST_JACKSON = "2.16.0";
  private static final Pattern MAJOR_AND_MINOR = Pattern.compile("([1-9]\\d{0,3})\\.(\\d{1,4})");

  private RequiredVersions() {}

  public static void check(ActorSystem<?> system) {
    check(system.settings().config().getString("pekko.version"), PackageVersion.VERSION.toString());
  }

  static void check(String pekko, String jackson) {
    require("Pekko", pekko, OLDEST_PEKKO, "all org.apache.pekko artifacts");
    require("Jackson", jackson, OLDEST_JACKSON, "all com.fasterxml.jackson artifacts");
  }

  private static void require(String product, String found, String oldest, String artifacts) {
    if (rank(found) < rank(oldest)) {
      throw new CheckpointException(
          "pekko-cic needs %s %s or later, and the class path has %s: upgrade %s together."
              .formatted(product, oldest, found, artifacts));
    }
  }

  /** Orders by major and minor number. A local build's version, which starts with 0, passes. */
  private static long rank(String version) {
    Matcher numbers = MAJOR_AND_MINOR.matcher(version);
    if (!numbers.lookingAt()) {
      return Long.MAX_VALUE;
    }
    return 10_000 * Long.parseLong(numbers.group(1)) + Long.parseLong(numbers.group(2));
  }
}
