package io.pekkocic.tools.cli;

/** Ends a command with status 2 and no stack trace. The message gives cause and remedy. */
final class RefusalException extends RuntimeException {
  RefusalException(String message) {
    super(message);
  }

  RefusalException(String message, Throwable cause) {
    super(message, cause);
  }
}
