package io.pekkocic.internal.settings;

import com.typesafe.config.Config;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.StoreSettings;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.protocol.ProtocolType;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One group's settings. {@code reference.conf} explains each.
 *
 * @param maxLag null if it is off
 */
public record GroupSettings(
    String name,
    ProtocolType protocol,
    Pace pace,
    Duration commitInterval,
    @Nullable Duration maxLag,
    int maxAttempts,
    Duration claimTimeout,
    long maxStateBytes,
    long maxMessageBytes,
    long maxRetainedMessages,
    long maxRetainedBytes,
    StoreSettings store) {

  /**
   * Reads the settings of {@code group}. It checks the defaults and every other group's block too,
   * so that a mistake shows at start and not when that group is first used.
   *
   * @throws CheckpointException if a key is unknown or a value is impossible
   */
  public static GroupSettings of(Config systemConfig, String group, ClassLoader loader) {
    KnownKeys.check(systemConfig, loader);
    read(group, new ConfigValues(systemConfig, List.of()), loader);
    for (String other : systemConfig.getObject(KnownKeys.ROOT + ".groups").keySet()) {
      read(other, systemConfig, loader);
    }
    return read(group, systemConfig, loader);
  }

  private static GroupSettings read(String group, Config systemConfig, ClassLoader loader) {
    return read(group, new ConfigValues(systemConfig, List.of("groups", group)), loader);
  }

  private static GroupSettings read(String group, ConfigValues values, ClassLoader loader) {
    return new GroupSettings(
        group,
        values.protocol("protocol", loader),
        new Pace(
            values.durationOrOff("checkpoint.interval"),
            messages(values),
            values.flag("checkpoint.forced-restarts-timer")),
        values.duration("commit.interval"),
        values.durationOrOff("commit.max-lag"),
        values.count("recovery.max-attempts", 1),
        values.duration("recovery.claim-timeout"),
        values.size("limits.state-size"),
        values.size("limits.message-size"),
        values.number("limits.retained-messages", 1),
        retainedBytes(values),
        new StoreSettings(
            values.plugin("store.plugin"),
            values.count("store.keep-lines", 2),
            new StoreSettings.History(
                values.durationOrOff("store.history.every"),
                values.duration("store.history.keep-for")),
            values.duration("store.timeout"),
            startLine(values),
            values.flag("recovery.require-line")));
  }

  private static long retainedBytes(ConfigValues values) {
    String key = "limits.retained-bytes";
    return values.is(key, "auto") ? Runtime.getRuntime().maxMemory() / 8 : values.size(key);
  }

  private static long messages(ConfigValues values) {
    String key = "checkpoint.messages";
    if (values.is(key, "auto")) {
      return Pace.AUTO;
    }
    return values.isOff(key) ? Pace.NEVER : values.number(key, 1, "auto", "off");
  }

  private static Optional<LineChoice> startLine(ConfigValues values) {
    String key = "recovery.line";
    return values.is(key, "newest") ? Optional.empty() : Optional.of(values.line(key));
  }
}
