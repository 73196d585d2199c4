package io.pekkocic.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.pekkocic.protocol.Protocols;
import io.pekkocic.tools.bench.workload.Workload;
import io.pekkocic.tools.cli.Cic;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What was released is still there. Each command's own test checks its JSON keys. */
final class CompatibilityTest {

  @Test
  void publicTypesAreKept() throws IOException {
    Release.assertKept("api.txt", JavaApi.facts());
  }

  @Test
  void configKeysAndProtocolNamesAreKept() throws IOException {
    Stream<String> keys =
        ConfigFactory.defaultReference().getConfig("pekko.cic").entrySet().stream()
            .map(entry -> "pekko.cic: " + entry.getKey())
            .filter(key -> !key.contains("dead-letter-mailbox"));
    Stream<String> protocols =
        Protocols.all().stream().map(type -> "pekko.cic.protocol: " + type.name());

    Release.assertKept("config.txt", Stream.concat(keys, protocols));
  }

  @Test
  void classesThatConfigsNameAreKept() throws ClassNotFoundException {
    for (String name : Release.facts("config-classes.txt")) {
      assertThat(Class.forName(name).getConstructors()).as(name).isNotEmpty();
    }
  }

  @Test
  void commandsAndFlagsAreKept() throws IOException {
    Stream<String> workloads = Stream.of(Workload.values()).map(name -> "cic bench: " + name);

    Release.assertKept("commands.txt", Stream.concat(facts(new CommandLine(Cic.class)), workloads));
  }

  @Test
  void changesThatBreakAProgramAreFoundAndOthersAreNot() {
    assertThat(breaksFrom(Released.class, WithDefault.class)).isEmpty();
    assertThat(breaksFrom(Released.class, WithAbstract.class))
        .containsExactly("new: T: requires void more()");
    assertThat(breaksFrom(WithDefault.class, WithAbstract.class))
        .containsExactly("new: T: requires void more()");
    assertThat(breaksFrom(WithDefault.class, Released.class)).contains("gone: T: void more()");
    assertThat(breaksFrom(Released.class, OtherElements.class))
        .contains("gone: T: java.util.List<String> names()");
  }

  private static List<String> breaksFrom(Class<?> released, Class<?> present) {
    return Release.breaks(underOneName(released), underOneName(present));
  }

  private static List<String> underOneName(Class<?> type) {
    return JavaApi.factsOf(type).map(fact -> fact.replace(type.getName(), "T")).distinct().toList();
  }

  private static Stream<String> facts(CommandLine command) {
    CommandSpec spec = command.getCommandSpec();
    Stream<String> own =
        Stream.concat(Stream.of("command"), spec.args().stream().flatMap(arg -> facts(arg)));
    return Stream.concat(
        own.map(fact -> spec.qualifiedName() + ": " + fact),
        command.getSubcommands().values().stream().flatMap(sub -> facts(sub)));
  }

  private static Stream<String> facts(ArgSpec argument) {
    List<String> names =
        argument instanceof OptionSpec option
            ? List.of(option.names())
            : List.of("argument " + ((PositionalParamSpec) argument).index().min());
    Stream.Builder<String> facts = Stream.builder();
    for (String name : names) {
      facts.add(name + (argument.arity().max() == 0 ? "" : " VALUE"));
      if (argument.isMultiValue()) {
        facts.add(name + " VALUE" + (argument.splitRegex().isEmpty() ? " ..." : ",..."));
      }
      if (argument.required()) {
        facts.add(Release.REQUIRES + name);
      }
      if (argument.typeInfo().isEnum()) {
        argument.typeInfo().getEnumConstantNames().forEach(value -> facts.add(name + " " + value));
      }
    }
    return facts.build();
  }

  interface Released {
    List<String> names();
  }

  interface WithDefault {
    List<String> names();

    default void more() {}
  }

  interface WithAbstract {
    List<String> names();

    void more();
  }

  interface OtherElements {
    List<Long> names();
  }
}
