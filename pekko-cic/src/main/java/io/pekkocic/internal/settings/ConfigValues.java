package io.pekkocic.internal.settings;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigRenderOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.protocol.ProtocolType;
import io.pekkocic.protocol.Protocols;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads values from a group's block or else the defaults, and refuses the impossible ones. */
final class ConfigValues {

  /** Pekko's scheduler refuses a delay of more than 248 days. */
  private static final Duration LONGEST = Duration.ofDays(200);

  /** A serialized value is one array. */
  private static final long LARGEST = 1L << 30;

  private final Config config;
  private final String block;

  /** {@code block} holds the keys that lead from {@code pekko.cic} to the overrides, if any. */
  ConfigValues(Config systemConfig, List<String> block) {
    this.config = systemConfig;
    this.block = KnownKeys.ROOT + (block.isEmpty() ? "" : "." + ConfigUtil.joinPath(block));
  }

  boolean is(String key, String word) {
    return word.equals(String.valueOf(valueOf(key).unwrapped()));
  }

  boolean isOff(String key) {
    return is(key, "off") || is(key, "false");
  }

  boolean flag(String key) {
    return read(key, config::getBoolean, any -> true, "on or off", "on", "off");
  }

  Duration duration(String key, String... words) {
    return read(
        key,
        config::getDuration,
        time -> time.compareTo(Duration.ZERO) > 0 && time.compareTo(LONGEST) <= 0,
        or("a duration above zero and up to 200 days, such as 500ms", words),
        words);
  }

  @Nullable Duration durationOrOff(String key) {
    return isOff(key) ? null : duration(key, "off");
  }

  long size(String key) {
    return read(
        key,
        config::getBytes,
        bytes -> bytes > 0 && bytes <= LARGEST,
        "a size from 1 byte to 1GiB, such as 8MiB");
  }

  long number(String key, long least, String... words) {
    // Config's getLong would round 2.5 down.
    return read(
        key,
        path -> new BigDecimal(config.getString(path)).longValueExact(),
        number -> number >= least,
        or("a whole number, " + least + " or more", words),
        words);
  }

  LineChoice line(String key) {
    return read(
        key,
        path -> new LineChoice(config.getString(path)),
        any -> true,
        "a line's number, a savepoint's name, or newest");
  }

  int count(String key, int least) {
    long number = number(key, least);
    if (number > Integer.MAX_VALUE) {
      throw refusal(key, "It must be " + Integer.MAX_VALUE + " or less.");
    }
    return (int) number;
  }

  ProtocolType protocol(String key, ClassLoader loader) {
    String name = read(key, config::getString, any -> true, "the name of a protocol");
    try {
      return Protocols.named(name, loader);
    } catch (IllegalArgumentException e) {
      List<String> names = Protocols.all().stream().map(ProtocolType::name).toList();
      throw refusal(key, e.getMessage() + suggestion(name, names));
    }
  }

  String plugin(String key) {
    String path = read(key, config::getString, any -> true, "the config path of a plugin");
    List<String> plugins = new ArrayList<>();
    collectPlugins(config.root(), List.of(), plugins);
    if (!plugins.contains(path)) {
      throw refusal(
          key,
          "The config has no block at that path that names a class. Add the plugin's dependency,"
              + " or give the path of a snapshot store."
              + Spelling.nearest(
                      path, plugins.stream().filter(ConfigValues::soundsLikeStore).toList())
                  .map(ConfigValues::didYouMean)
                  .orElse(""));
    }
    return path;
  }

  private static void collectPlugins(ConfigObject block, List<String> keys, List<String> into) {
    block.forEach(
        (key, value) -> {
          if (value instanceof ConfigObject child) {
            List<String> longer = new ArrayList<>(keys);
            longer.add(key);
            collectPlugins(child, longer, into);
          } else if (key.equals("class") && !keys.isEmpty() && !"".equals(value.unwrapped())) {
            into.add(ConfigUtil.joinPath(keys));
          }
        });
  }

  private static boolean soundsLikeStore(String path) {
    return path.contains("snapshot") || path.contains("store");
  }

  private <T> T read(
      String key, Function<String, T> parse, Predicate<T> possible, String rule, String... words) {
    String advice =
        "It must be "
            + rule
            + "."
            + suggestion(String.valueOf(valueOf(key).unwrapped()), List.of(words));
    T value;
    try {
      value = parse.apply(pathOf(key));
    } catch (ConfigException | IllegalArgumentException | ArithmeticException e) {
      throw refusal(key, advice);
    }
    if (!possible.test(value)) {
      throw refusal(key, advice);
    }
    return value;
  }

  private CheckpointException refusal(String key, String advice) {
    ConfigValue value = valueOf(key);
    return new CheckpointException(
        "%s (%s) cannot be %s. %s"
            .formatted(
                pathOf(key),
                value.origin().description(),
                value.render(ConfigRenderOptions.concise()),
                advice));
  }

  private String pathOf(String key) {
    String override = block + "." + key;
    return config.hasPathOrNull(override) ? override : KnownKeys.ROOT + "." + key;
  }

  /** Unlike Config's getValue, this returns a null that the user wrote, with its origin. */
  private ConfigValue valueOf(String key) {
    String path = pathOf(key);
    int dot = path.lastIndexOf('.');
    return Objects.requireNonNull(
        config.getObject(path.substring(0, dot)).get(path.substring(dot + 1)), path);
  }

  private static String or(String rule, String... words) {
    return words.length == 0 ? rule : rule + ", or " + String.join(" or ", words);
  }

  private static String suggestion(String given, List<String> candidates) {
    return Spelling.close(given, candidates).map(ConfigValues::didYouMean).orElse("");
  }

  private static String didYouMean(String candidate) {
    return " Did you mean " + candidate + "?";
  }
}
