package io.pekkocic.tools.cli;

import io.pekkocic.internal.operations.KeptLine;
import io.pekkocic.internal.operations.LineCopy;
import io.pekkocic.internal.operations.LineEdits;
import io.pekkocic.internal.operations.LineReader;
import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.records.LineChoice;
import io.pekkocic.tools.inspect.GroupCheck;
import io.pekkocic.tools.inspect.GroupView;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.stores.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "inspect",
    description = {
      "Shows what a store holds and verifies its checksums, changing nothing.",
      "It works beside a running process. The status is 1 if a kept line is damaged."
    })
final class InspectCommand implements Callable<Integer> {
  @Option(names = "--dir", paramLabel = "DIR", description = "The file store's directory.")
  private @Nullable Path directory;

  @Option(
      names = "--jdbc",
      paramLabel = "URL",
      description =
          "The database of pekko-persistence-jdbc, as in jdbc:postgresql://HOST/DB?user=NAME."
              + " A password may be in the environment variable "
              + StoreOptions.PASSWORD
              + ".")
  private @Nullable String url;

  @Mixin private final StoreOptions stores = new StoreOptions();

  @Option(
      names = "--line",
      paramLabel = "N_OR_NAME",
      description = "Show or copy this kept line or savepoint rather than the newest whole line.")
  private @Nullable String line;

  @Option(
      names = "--member",
      paramLabel = "ID",
      description = "Show only this member, with its state and messages as JSON.")
  private @Nullable String memberId;

  @Option(names = "--state", description = "Show every member's state and messages as JSON.")
  private boolean state;

  @Option(
      names = "--copy-to",
      paramLabel = "DIR",
      description = "Copy the line to a directory, as the command copy does.")
  private @Nullable Path backup;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    Store store = store();
    Optional<LineChoice> choice = StoreOptions.line(line);
    boolean damaged = false;
    try (ListedSnapshots open = store.openToRead()) {
      List<StoredGroup> groups = stores.groups(open, store);
      if (choice.isPresent() || memberId != null) {
        groups = List.of(StoreOptions.only(groups));
      }
      for (StoredGroup group : groups) {
        damaged |= inspect(group, choice).hasDamage();
      }
    }
    return damaged ? ExitStatus.FINDING : ExitStatus.SUCCESS;
  }

  private Store store() {
    if (directory != null && url == null) {
      return Store.directory(directory);
    }
    if (directory != null || url == null) {
      throw new RefusalException("name one store, with either --dir or --jdbc.");
    }
    return Store.jdbc(url, stores.table(), StoreOptions.password());
  }

  private GroupView inspect(StoredGroup group, Optional<LineChoice> choice) throws IOException {
    Optional<KeptLine> shown;
    GroupView view;
    try (GroupReport report = new GroupReport(output)) {
      try (StepBar bar = new StepBar(output)) {
        GroupCheck check = new GroupCheck(group, bar);
        shown = choose(check.whole(), choice);
        view = check.view(shown);
        if (shown.isPresent()) {
          addMembers(group, shown.get(), report, bar);
        }
      }
      report.print(view);
    }
    if (backup != null) {
      copy(group, shown, backup);
    }
    return view;
  }

  private static Optional<KeptLine> choose(List<KeptLine> whole, Optional<LineChoice> choice) {
    if (choice.isEmpty()) {
      return whole.stream().filter(line -> line.kind() == KeptLine.Kind.RECENT).findFirst();
    }
    Optional<KeptLine> chosen = whole.stream().filter(line -> line.is(choice.get())).findFirst();
    if (chosen.isEmpty()) {
      throw new RefusalException(
          "%s is damaged or not kept. The whole lines are %s, and the savepoints %s."
              .formatted(
                  choice.get(),
                  whole.stream().map(KeptLine::number).distinct().toList(),
                  whole.stream().map(KeptLine::savepoint).filter(Objects::nonNull).toList()));
    }
    return chosen;
  }

  private void addMembers(StoredGroup group, KeptLine line, GroupReport report, StepBar bar)
      throws IOException {
    String id = memberId;
    try {
      if (id == null) {
        LineReader.Visitor add = entry -> report.add(MemberView.of(entry, state));
        group.read(line, reader -> reader.read("listing members", bar, add));
        return;
      }
      Optional<StoredEntry> entry = group.read(line, reader -> reader.find(id));
      if (entry.isEmpty()) {
        throw new RefusalException(
            "line %d has no member %s. Leave out --member to see all."
                .formatted(line.number(), Json.write(id)));
      }
      report.add(MemberView.of(entry.get(), true));
    } catch (DamageException e) {
      throw new RefusalException(
          "line %d cannot be read: %s. Choose another with --line."
              .formatted(line.number(), e.getMessage()),
          e);
    }
  }

  private void copy(StoredGroup group, Optional<KeptLine> line, Path target) throws IOException {
    if (line.isEmpty()) {
      throw new RefusalException(
          "group %s has no whole line to copy. Choose another with --group."
              .formatted(Json.write(group.name())));
    }
    try (StepBar bar = new StepBar(output)) {
      LineCopy copy = LineCopy.of(group, line.get(), LineEdits.NONE, bar);
      CopyCommand.write(List.of(copy), Store.directory(target));
    }
    output.note("Copied line " + line.get().number() + " to " + target);
  }
}
