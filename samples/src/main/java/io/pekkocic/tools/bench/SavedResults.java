package io.pekkocic.tools.bench;

import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads results back from files that hold the output of {@code cic bench --json}. */
public final class SavedResults {
  private static final String REMEDY = " Give the standard output of cic bench --json, in UTF-8.";

  private SavedResults() {}

  /** Returns the results in order. Of several for one load and variant, the last counts. */
  public static List<Result> read(List<Path> files) throws IOException {
    Map<List<Object>, Result> results = new LinkedHashMap<>();
    for (Path file : files) {
      List<String> lines = lines(file);
      for (int i = 0; i < lines.size(); i++) {
        if (!lines.get(i).isBlank()) {
          Result result = parse(lines.get(i), "Line " + (i + 1) + " of " + file);
          results.put(
              List.of(result.workload(), result.actors(), result.workMicros(), result.variant()),
              result);
        }
      }
    }
    return List.copyOf(results.values());
  }

  private static List<String> lines(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new IOException(file + " is a directory." + REMEDY);
    }
    try {
      return Files.readString(file).replace("\uFEFF", "").lines().toList();
    } catch (CharacterCodingException e) {
      throw new IOException(file + " is not UTF-8." + REMEDY, e);
    }
  }

  private static Result parse(String line, String where) throws IOException {
    String refusal = where + " is no result of a timed workload in one JVM." + REMEDY;
    try {
      Result result = Json.read(line, Result.class);
      if (result == null
          || result.workload() == null
          || result.variant() == null
          || result.actors() < 1) {
        throw new IOException(refusal);
      }
      return result;
    } catch (UncheckedIOException e) {
      throw new IOException(refusal, e);
    }
  }
}
