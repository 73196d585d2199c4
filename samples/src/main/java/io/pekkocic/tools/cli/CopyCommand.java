package io.pekkocic.tools.cli;

import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.operations.LineEdits;
import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.tools.inspect.StateFile;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.stores.Store;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "copy",
    description = {
      "Copies a line to a store that does not hold its group, with any changes, and verifies it.",
      "It works beside a running process, and never changes the source. With no --group, it copies"
          + " the newest line of every group."
    })
final class CopyCommand implements Callable<Integer> {
  private static final String TARGET_PASSWORD = "CIC_JDBC_TO_PASSWORD";

  @Option(
      names = "--from",
      required = true,
      paramLabel = "STORE",
      showDefaultValue = Visibility.NEVER,
      description = StoreOptions.STORE)
  private String from = "";

  @Option(
      names = "--to",
      required = true,
      paramLabel = "STORE",
      showDefaultValue = Visibility.NEVER,
      description =
          "The same for the target, whose directory or table is created if it is missing. Its"
              + " password may be in "
              + TARGET_PASSWORD
              + ".")
  private String to = "";

  @Mixin private final StoreOptions stores = new StoreOptions();

  @Option(
      names = "--to-table",
      paramLabel = "NAME",
      description = "The target's table, if it is not that of --table.")
  private @Nullable String targetTable;

  @Option(
      names = "--line",
      paramLabel = "N_OR_NAME",
      description = "Copy this kept line or savepoint rather than the newest line.")
  private @Nullable String line;

  @Option(
      names = "--forget",
      paramLabel = "ID",
      showDefaultValue = Visibility.NEVER,
      description = "Leave out this member, its descendants, and the messages to them. Repeatable.")
  private Set<String> forgotten = new HashSet<>();

  @Option(
      names = "--drop-messages",
      paramLabel = "ID",
      showDefaultValue = Visibility.NEVER,
      description =
          "Leave out the messages in transit to this member, or set aside for it. Repeatable.")
  private Set<String> withoutMessages = new HashSet<>();

  @Option(
      names = "--set-state",
      paramLabel = "ID=FILE",
      showDefaultValue = Visibility.NEVER,
      description =
          "Replace this member's state with the one in the file: what inspect --member ID --json"
              + " prints, or the state or its value alone. Repeatable.")
  private List<String> states = new ArrayList<>();

  @Option(
      names = "--rename",
      arity = "2",
      paramLabel = "OLD NEW",
      hideParamSyntax = true,
      showDefaultValue = Visibility.NEVER,
      description =
          "Make each id that begins with OLD begin with NEW, in actor references too. Repeatable.")
  private List<String> renames = new ArrayList<>();

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Store source = stores.store(from);
    Store target =
        Store.parse(
            to,
            Objects.requireNonNullElse(targetTable, stores.table()),
            Optional.ofNullable(System.getenv(TARGET_PASSWORD)).or(StoreOptions::password));
    Optional<LineChoice> choice = StoreOptions.line(line);
    LineEdits edits = new LineEdits(forgotten, withoutMessages, readStates(), prefixes());

    List<LineCopy.Result> results;
    try (ListedSnapshots open = source.openToRead();
        StepBar bar = new StepBar(output)) {
      List<StoredGroup> groups = withLines(stores.groups(open, source), source);
      if (choice.isPresent() || !edits.equals(LineEdits.NONE)) {
        groups = List.of(StoreOptions.only(groups));
      }
      List<LineCopy> copies = new ArrayList<>();
      for (StoredGroup group : groups) {
        copies.add(LineCopy.of(group, group.choose(choice), edits, bar));
      }
      results = write(copies, target);
    }
    results.forEach(result -> report(result, target));
    return ExitStatus.SUCCESS;
  }

  static List<LineCopy.Result> write(List<LineCopy> copies, Store target) throws IOException {
    try {
      return target.receive(copies);
    } catch (IOException e) {
      throw new RefusalException(
          "nothing was copied to %s: %s".formatted(target, Failures.describe(e)), e);
    }
  }

  /** A group that has been started and has stored nothing has nothing to lose. */
  private static List<StoredGroup> withLines(List<StoredGroup> groups, Store source) {
    List<StoredGroup> found = groups.stream().filter(group -> !group.lines().isEmpty()).toList();
    if (found.isEmpty()) {
      throw new RefusalException(
          source + " holds no line yet. Copy it once the group has stored one.");
    }
    return found;
  }

  private Map<String, String> readStates() throws IOException {
    Map<String, String> byId = new HashMap<>();
    for (String pair : states) {
      int split = splitOf(pair);
      String id = pair.substring(0, split);
      if (byId.put(id, StateFile.read(Path.of(pair.substring(split + 1)))) != null) {
        throw new RefusalException(
            "--set-state names %s twice. Give it one file.".formatted(Json.write(id)));
      }
    }
    return byId;
  }

  private Map<String, String> prefixes() {
    Map<String, String> prefixes = new HashMap<>();
    for (int i = 0; i < renames.size(); i += 2) {
      if (prefixes.put(renames.get(i), renames.get(i + 1)) != null) {
        throw new RefusalException(
            "--rename names %s twice. Give it one new name.".formatted(Json.write(renames.get(i))));
      }
    }
    return prefixes;
  }

  /** Both an id and a file's name may have an equals sign. */
  private static int splitOf(String pair) {
    for (int at = pair.indexOf('=', 1); at > 0; at = pair.indexOf('=', at + 1)) {
      if (at < pair.length() - 1
          && (at == pair.lastIndexOf('=') || new File(pair.substring(at + 1)).exists())) {
        return at;
      }
    }
    throw new RefusalException(
        "--set-state takes ID=FILE, and not %s.".formatted(Json.write(pair)));
  }

  private void report(LineCopy.Result result, Store target) {
    output.json(result);
    output.say(
        String.format(
            Locale.ROOT,
            "Copied line %d of group %s to %s, and verified it. Members: %,d. Messages: %,d.",
            result.line(),
            Json.write(result.group()),
            target,
            result.members(),
            result.messages()));
    if (!result.forgotten().isEmpty()) {
      output.say("Members left out: " + Json.write(result.forgotten()));
    }
    if (!result.forgotten().isEmpty() || !withoutMessages.isEmpty()) {
      output.say(String.format(Locale.ROOT, "Messages left out: %,d", result.droppedMessages()));
    }
  }
}
