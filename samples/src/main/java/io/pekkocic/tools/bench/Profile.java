package io.pekkocic.tools.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import jdk.jfr.Configuration;
import jdk.jfr.Recording;
import org.jspecify.annotations.Nullable;

/** Records the timed part of a run with Java Flight Recorder, if a file is given. */
public final class Profile {
  /** Without these, time in inlined code is put down to the nearest safepoint. */
  static final List<String> JVM_OPTIONS =
      List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:+DebugNonSafepoints");

  private final @Nullable String file;
  private @Nullable Recording recording;

  /** Call this before the warm-up: the recorder's first start discards compiled code. */
  public Profile(@Nullable String file) throws IOException {
    this.file = file;
    if (file != null) {
      try (Recording first = newRecording()) {
        first.start();
      }
    }
  }

  private static Recording newRecording() throws IOException {
    try {
      Recording recording = new Recording(Configuration.getConfiguration("profile"));
      recording.enable(ProfileSummary.ALLOCATION).with("throttle", "1000/s");
      recording.enable(ProfileSummary.EXECUTION).withPeriod(Duration.ofMillis(5));
      // The search for leaks would lengthen the collections that are being looked at.
      recording.disable("jdk.OldObjectSample");
      return recording;
    } catch (ParseException e) {
      throw new IOException("Cannot read this JDK's settings for a profile: " + e.getMessage(), e);
    }
  }

  /** Starts to record. */
  public void begin() throws IOException {
    if (file != null) {
      recording = newRecording();
      recording.start();
    }
  }

  /** Stops, and writes the recording as {@code .jfr} and its summary as {@code .txt}. */
  public void end() throws IOException {
    if (recording != null) {
      Path recorded = Path.of(file + ".jfr");
      try (Recording ended = recording) {
        ended.stop();
        ended.dump(recorded);
      }
      recording = null;
      Files.writeString(Path.of(file + ".txt"), ProfileSummary.of(recorded));
    }
  }
}
