package io.pekkocic.tools.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.StampingMailbox;
import io.pekkocic.examples.wordcount.WordCount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.apache.pekko.Done;
import org.apache.pekko.actor.typed.ActorSystem;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "wordcount",
    description = "Counts the words of a file. After a kill, the same command resumes.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class WordCountCommand implements Callable<Integer> {
  @Parameters(paramLabel = "INPUT", description = "Text in UTF-8, or with a byte-order mark.")
  private Path input;

  @Parameters(paramLabel = "OUTPUT", description = "Is replaced by a line for each word.")
  private Path counts;

  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "The store, for this count alone.")
  private Path dir;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    if (!Files.isRegularFile(input)) {
      throw new RefusalException(
          input + " is not a file. The input must be one, to be read again.");
    }
    if (Files.exists(counts) && Files.isSameFile(input, counts)) {
      throw new RefusalException("the output would overwrite the input. Name another file.");
    }
    Config config =
        ConfigFactory.parseMap(
            Map.of(
                "pekko.actor.typed.default-mailbox.mailbox-type", StampingMailbox.class.getName(),
                "pekko.cic.file-store.dir", dir.toString()));
    // SLF4J complains if the actors log while it is still starting.
    var unused = LoggerFactory.getILoggerFactory();
    CompletableFuture<Done> result = new CompletableFuture<>();
    ActorSystem<Void> system =
        ActorSystem.create(
            WordCount.create(input, counts, result), "wordcount", ConfigFactory.load(config));
    try {
      result.join();
      boolean resumed = CheckpointGroup.get(system).status().lastRecovery().isPresent();
      output.say((resumed ? "Resumed, and wrote " : "Wrote ") + counts);
      output.json(Map.of("output", counts.toString(), "resumed", resumed));
      return ExitStatus.SUCCESS;
    } finally {
      system.terminate();
      system.getWhenTerminated().toCompletableFuture().join();
    }
  }
}
