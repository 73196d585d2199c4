package io.pekkocic.tools.cli;

import io.pekkocic.internal.operations.StoredGroup;
import io.pekkocic.internal.store.plugin.ListedSnapshots;
import io.pekkocic.internal.store.records.LineRecord;
import io.pekkocic.internal.store.records.Pins;
import io.pekkocic.tools.report.Json;
import io.pekkocic.tools.stores.Store;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "savepoint",
    description = {
      "Keeps a stored line under a name, or deletes such a savepoint.",
      "It works beside a running process. To go back to it, set pekko.cic.recovery.line to the name."
    })
final class SavepointCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Parameters(paramLabel = "NAME", description = "The savepoint's name.")
  private String name;

  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Option(
      names = "--store",
      required = true,
      paramLabel = "STORE",
      description = StoreOptions.STORE)
  private String place;

  @Mixin private final StoreOptions stores = new StoreOptions();

  @Option(
      names = "--line",
      paramLabel = "N_OR_NAME",
      description = "Keep this line or savepoint rather than the newest line.")
  private @Nullable String line;

  @Option(names = "--delete", description = "Delete the savepoint.")
  private boolean delete;

  @Mixin private final Output output = new Output();

  private record Taken(String group, String savepoint, long line, String storedAt) {}

  private record Deleted(String group, String deleted) {}

  @Override
  public Integer call() throws IOException {
    if (delete && line != null) {
      throw new RefusalException("--delete takes only a savepoint's name. Leave out --line.");
    }
    Store store = stores.store(place);
    try (ListedSnapshots open = store.openToPin()) {
      StoredGroup group = StoreOptions.only(stores.groups(open, store));
      Pins pins =
          new Pins(open, group.streams(), "group '%s' (store %s)".formatted(group.name(), store));
      if (delete) {
        pins.delete(name);
        output.json(new Deleted(group.name(), name));
        output.say("Deleted the savepoint %s.".formatted(Json.write(name)));
      } else {
        LineRecord kept = pins.take(name, StoreOptions.line(line));
        output.json(new Taken(group.name(), name, kept.number(), kept.storedAt().toString()));
        output.say(
            "The savepoint %s is line %d, stored at %s."
                .formatted(Json.write(name), kept.number(), kept.storedAt()));
      }
    }
    return ExitStatus.SUCCESS;
  }
}
