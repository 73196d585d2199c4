package io.pekkocic.tools.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Remembers why results could not be written, which a {@code PrintWriter} would swallow. */
final class StandardOutput extends FilterOutputStream {
  private volatile @Nullable IOException failure;

  StandardOutput(OutputStream out) {
    super(out);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    try {
      out.write(bytes, from, length);
    } catch (IOException e) {
      failure = e;
      throw e;
    }
  }

  /** Says why results were lost. A reader that has seen enough, as {@code head} has, lost none. */
  Optional<String> loss() {
    return Optional.ofNullable(failure)
        .map(Failures::describe)
        .filter(reason -> !reason.contains("pipe"));
  }
}
