package io.pekkocic.testkit.history;

/** A scenario cannot be read or cannot happen. The message gives the file, line and cause. */
public final class ScenarioException extends IllegalArgumentException {

  ScenarioException(String source, String cause) {
    super(source + ": " + cause);
  }

  ScenarioException(String source, int line, String cause) {
    this(source + ":" + line, cause);
  }
}
