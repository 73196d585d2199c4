package io.pekkocic.internal.roster;

import io.pekkocic.CheckpointException;

/** Makes users' text safe for a log line, which it could otherwise break or forge. */
public final class LogText {
  private LogText() {}

  public static String quote(String text) {
    return '"' + escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  public static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      boolean breaks = Character.isISOControl(c) || c == 0x2028 || c == 0x2029;
      escaped.append(breaks ? "\\u%04x".formatted((int) c) : String.valueOf(c));
    }
    return escaped.toString();
  }

  /** Returns a failure in one sentence. */
  public static String explain(Throwable cause) {
    String why = cause instanceof CheckpointException ? cause.getMessage() : null;
    return why != null ? why : cause.toString();
  }
}
