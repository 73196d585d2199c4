package io.pekkocic.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import org.apache.pekko.serialization.jackson.JacksonMigration;

/** Finds the classes that the stores of release 0.1.0 name. {@code reference.conf} lists them. */
public final class MovedClasses extends JacksonMigration {
  @Override
  public int currentVersion() {
    return 2;
  }

  @Override
  public String transformClassName(int fromVersion, String className) {
    return className
        .replace(".samples.bank.", ".tools.bank.")
        .replace(".samples.wordcount.", ".examples.wordcount.");
  }

  @Override
  public JsonNode transform(int fromVersion, JsonNode json) {
    return json;
  }
}
