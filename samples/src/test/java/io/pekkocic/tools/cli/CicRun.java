package io.pekkocic.tools.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.pekkocic.tools.report.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** What a command did when run in this JVM. */
record CicRun(int status, String out, String err) {

  static CicRun of(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    String[] words = Arrays.stream(args).map(Object::toString).toArray(String[]::new);
    int status = Cic.run(new PrintWriter(out), new PrintWriter(err), words);
    return new CicRun(status, out.toString(), err.toString());
  }

  /** Standard output, which must be one JSON value. */
  JsonNode json() {
    return Json.read(out, JsonNode.class);
  }

  /** Standard output, which must be one JSON value a line. */
  List<JsonNode> jsonLines() {
    return out.lines().map(line -> Json.read(line, JsonNode.class)).toList();
  }
}
