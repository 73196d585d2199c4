package io.pekkocic.compatibility;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * What was released, as files of facts in {@code src/test/resources/released}. Each line is {@code
 * subject: fact}. Every released fact must still hold, and a released subject may require nothing
 * new of its users.
 */
public final class Release {
  static final String REQUIRES = "requires ";

  private Release() {}

  /** Fails if a command's results, taken together, lack a key that the release printed. */
  public static void assertKeepsJsonKeys(String command, List<JsonNode> results) {
    String subject = "cic " + command;
    List<String> released =
        facts("json.txt").stream().filter(fact -> subjectOf(fact).equals(subject)).toList();
    List<String> present =
        results.stream().flatMap(Release::keys).map(key -> subject + ": " + key).toList();

    assertThat(released).as("released keys of %s", subject).isNotEmpty();
    assertThat(breaks(released, present)).as("breaks of released/json.txt").isEmpty();
  }

  /** Also writes the present facts to {@code target/released}, for the next release to keep. */
  static void assertKept(String file, Stream<String> facts) throws IOException {
    SortedSet<String> present = facts.collect(toCollection(TreeSet::new));
    Files.write(Files.createDirectories(Path.of("target", "released")).resolve(file), present);

    assertThat(breaks(facts(file), present)).as("breaks of released/%s", file).isEmpty();
  }

  static List<String> breaks(Collection<String> released, Collection<String> present) {
    Set<String> subjects = released.stream().map(Release::subjectOf).collect(toSet());
    Stream<String> gone =
        released.stream().filter(fact -> !isRequirement(fact) && !present.contains(fact));
    Stream<String> imposed =
        present.stream()
            .filter(fact -> isRequirement(fact) && !released.contains(fact))
            .filter(fact -> subjects.contains(subjectOf(fact)));
    return Stream.concat(gone.map("gone: "::concat), imposed.map("new: "::concat)).toList();
  }

  static List<String> facts(String file) {
    try {
      return Files.readAllLines(Path.of("src/test/resources/released", file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<String> keys(JsonNode json) {
    if (json.isArray()) {
      return json.valueStream().flatMap(Release::keys);
    }
    return json.properties().stream()
        .flatMap(
            field ->
                Stream.concat(
                    Stream.of(field.getKey()),
                    keys(field.getValue()).map(key -> field.getKey() + "." + key)));
  }

  private static boolean isRequirement(String fact) {
    return fact.contains(": " + REQUIRES);
  }

  private static String subjectOf(String fact) {
    return fact.substring(0, fact.indexOf(": "));
  }
}
