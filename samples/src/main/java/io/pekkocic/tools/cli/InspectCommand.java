package io.pekkocic.tools.cli;

import io.pekkocic.internal.store.StoredGroup;
import io.pekkocic.internal.store.files.SnapshotFiles;
import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.tools.inspect.GroupView;
import io.pekkocic.tools.inspect.MemberView;
import io.pekkocic.tools.inspect.SnapshotTable;
import io.pekkocic.tools.report.Json;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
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
  private static final String PASSWORD = "CIC_JDBC_PASSWORD";

  @Option(names = "--dir", paramLabel = "DIR", description = "The file store's directory.")
  private @Nullable Path directory;

  @Option(
      names = "--jdbc",
      paramLabel = "URL",
      description =
          "The database of pekko-persistence-jdbc, as in jdbc:postgresql://HOST/DB?user=NAME."
              + " A password may be in the environment variable "
              + PASSWORD
              + ".")
  private @Nullable String url;

  @Option(names = "--table", paramLabel = "NAME", description = "The database's snapshot table.")
  private String table = "snapshot";

  @Option(names = "--group", paramLabel = "NAME", description = "Show only this group.")
  private @Nullable String groupName;

  @Option(
      names = "--line",
      paramLabel = "N",
      description = "Show or copy this line rather than the newest whole one.")
  private @Nullable Long lineNumber;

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
      description = "Copy the line to a directory from which the file store can start.")
  private @Nullable Path backup;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException, DamageException {
    List<StoredGroup> groups = readStore();
    if (groups.size() > 1 && (lineNumber != null || memberId != null)) {
      throw new RefusalException("the store holds several groups. Choose one with --group.");
    }
    boolean damaged = false;
    for (StoredGroup group : groups) {
      GroupView view = view(group);
      output.json(view);
      new GroupReport(output).print(view);
      if (backup != null) {
        copy(group, view, backup);
      }
      damaged |= view.lines().stream().anyMatch(line -> line.damage() != null);
    }
    return damaged ? ExitStatus.FINDING : ExitStatus.SUCCESS;
  }

  private List<StoredGroup> readStore() throws IOException {
    Path files = directory;
    if (files != null && url == null) {
      return read(() -> SnapshotFiles.list(files), files.toString());
    }
    if (files != null || url == null) {
      throw new RefusalException("name one store, with either --dir or --jdbc.");
    }
    Properties properties = new Properties();
    Optional.ofNullable(System.getenv(PASSWORD)).ifPresent(it -> properties.put("password", it));
    try (SnapshotTable rows = SnapshotTable.connect(url, properties, table)) {
      return read(() -> rows, "the table " + table);
    }
  }

  private List<StoredGroup> read(ListedSnapshots.Opener store, String place) throws IOException {
    List<StoredGroup> groups = StoredGroup.read(store, Optional.ofNullable(groupName));
    if (groups.isEmpty()) {
      throw new RefusalException(
          groupName == null
              ? place + " holds no group. Name the store that the actor system is set to use."
              : place
                  + " holds no group "
                  + Json.write(groupName)
                  + ". Leave out --group to see all.");
    }
    return groups;
  }

  private GroupView view(StoredGroup group) throws IOException, DamageException {
    List<GroupView.Line> lines = group.lines().stream().map(GroupView.Line::of).toList();
    Optional<Long> chosen = choose(lines);
    List<MemberView> members = chosen.isEmpty() ? List.of() : members(group.load(chosen.get()));
    return new GroupView(group.name(), lines, chosen.orElse(null), members);
  }

  private Optional<Long> choose(List<GroupView.Line> lines) {
    List<Long> whole =
        lines.stream().filter(line -> line.damage() == null).map(GroupView.Line::line).toList();
    if (lineNumber == null) {
      return whole.stream().findFirst();
    }
    if (!whole.contains(lineNumber)) {
      throw new RefusalException(
          "line " + lineNumber + " is damaged or not kept. The whole lines are " + whole + ".");
    }
    return Optional.of(lineNumber);
  }

  private List<MemberView> members(StoredLine line) {
    Set<String> ids = MemberView.idsIn(line);
    if (memberId == null) {
      return ids.stream().map(id -> MemberView.of(line, id, state)).toList();
    }
    if (!ids.contains(memberId)) {
      throw new RefusalException(
          "line %d has no member %s. Leave out --member to see all."
              .formatted(line.number(), Json.write(memberId)));
    }
    return List.of(MemberView.of(line, memberId, true));
  }

  private void copy(StoredGroup group, GroupView view, Path target)
      throws IOException, DamageException {
    Long line = view.line();
    if (line == null) {
      throw new RefusalException(
          "group %s has no whole line to copy. Choose another with --group."
              .formatted(Json.write(view.group())));
    }
    group.copy(line, target);
    output.note("Copied line " + line + " to " + target);
  }
}
