package io.pekkocic.tools.cli;

import io.pekkocic.tools.bank.BankResult;
import io.pekkocic.tools.bank.BankSettings;
import io.pekkocic.tools.bank.Design;
import io.pekkocic.tools.report.ProgressBar;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "bank",
    description =
        "Run a bank of actors to its end. Kill it at any time, and run it again to resume.")
final class BankCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init") // picocli sets it.
  @Option(
      names = "--dir",
      required = true,
      paramLabel = "DIR",
      description = "Where the bank stores its lines, and resumes from.")
  private Path dir;

  @Mixin private final BankOptions bank = new BankOptions();
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() {
    BankSettings settings = bank.settings();
    if (dir.toString().isEmpty()) {
      throw new RefusalException("--dir is empty. Name a directory.");
    }
    BankResult result;
    try (ProgressBar bar = output.progress("transfers", settings.terms().transfers())) {
      result = Design.CHECKPOINTED.run(settings, dir, progress -> bar.update(progress.transfers()));
    }
    BankReport report = new BankReport(settings.terms());
    output.json(result);
    output.table(report.table(List.of(new BankReport.Column("balance", result))));
    output.say(report.counts(result));
    output.say(report.verdict(result));
    return report.isExact(result) ? ExitStatus.SUCCESS : ExitStatus.FINDING;
  }
}
