package io.pekkocic.tools.cli;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.pekkocic.tools.bank.BankResult;
import io.pekkocic.tools.bank.BankSettings;
import io.pekkocic.tools.bank.ClusterDemo;
import io.pekkocic.tools.bank.Demo;
import io.pekkocic.tools.bank.Design;
import io.pekkocic.tools.bank.Kill;
import io.pekkocic.tools.cli.BankReport.Column;
import io.pekkocic.tools.report.ProgressBar;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "demo",
    description = "Kill a bank of actors mid-run, recover it, and check every balance.")
final class DemoCommand implements Callable<Integer> {
  @Mixin private final BankOptions bank = new BankOptions();
  @Mixin private final ClusterOptions cluster = new ClusterOptions();
  @Mixin private final Output output = new Output();

  record Outcome(@JsonUnwrapped BankResult result, int kills) {}

  record Comparison(@JsonUnwrapped Outcome checkpointed, List<Long> expected, Outcome snapshots) {}

  record ClusterOutcome(
      @JsonUnwrapped Outcome outcome, int nodes, int victim, List<Long> expected) {}

  @Override
  public Integer call() throws IOException {
    BankSettings settings = cluster.isOn() ? bank.clusterSettings() : bank.settings();
    Optional<Kill> kill = cluster.kill(settings.terms().seed());
    BankReport report = new BankReport(settings.terms());
    say(
        "%,d accounts pass money around, in %,d transfers.",
        settings.terms().accounts(), settings.terms().transfers());
    return kill.isPresent() ? inCluster(settings, kill.get(), report) : compare(settings, report);
  }

  private int inCluster(BankSettings settings, Kill kill, BankReport report) throws IOException {
    long transfers = settings.terms().transfers();
    OptionalLong killedAt;
    BankResult result;
    try (ClusterDemo demo = new ClusterDemo(settings)) {
      say("Starting PostgreSQL and %d nodes on loopback (%s).", Kill.NODES, settings.protocol());
      demo.start();
      try (ProgressBar bar = output.progress("running, slowly enough to be killed", transfers)) {
        killedAt = demo.crash(kill, bar::update);
      }
      killedAt.ifPresentOrElse(
          at -> say("Killed %s with SIGKILL once transfer %,d was stored.", kill.describe(), at),
          () -> say("It finished before a node could be killed. Give it more --hops."));
      if (killedAt.isPresent()) {
        demo.settle();
        say("The split-brain resolver downed it, and the others carry on from the stored line.");
      }
      try (ProgressBar bar = output.progress("finishing", transfers)) {
        result = demo.finish(bar::update);
      }
    }
    Outcome outcome = new Outcome(result, killedAt.isPresent() ? 1 : 0);
    output.json(new ClusterOutcome(outcome, Kill.NODES, kill.victim(), report.expected()));
    output.say("");
    output.table(report.table(List.of(new Column("pekko-cic", result))));
    say("%n%s%n%s", report.counts(result), report.verdict(result));
    return report.isExact(result) ? ExitStatus.SUCCESS : ExitStatus.FINDING;
  }

  private int compare(BankSettings settings, BankReport report) throws IOException {
    Outcome checkpointed;
    Outcome snapshots;
    try (Demo demo = new Demo(settings)) {
      say("%nWith pekko-cic (%s)", settings.protocol());
      checkpointed = crashAndRecover(demo, Design.CHECKPOINTED, settings.terms().transfers());
      say(
          "  Messages that were in transit and were delivered again: %,d.",
          checkpointed.result().replayed());
      say("%nWith each actor saving its own snapshots");
      snapshots = crashAndRecover(demo, Design.SNAPSHOTS, settings.terms().transfers());
    }
    output.json(new Comparison(checkpointed, report.expected(), snapshots));
    output.say("");
    output.table(
        report.table(
            List.of(
                new Column("pekko-cic", checkpointed.result()),
                new Column("snapshots", snapshots.result()))));
    say("%npekko-cic: %s", report.verdict(checkpointed.result()));
    say("snapshots: %s", report.verdict(snapshots.result()));
    return report.isExact(checkpointed.result()) ? ExitStatus.SUCCESS : ExitStatus.FINDING;
  }

  private Outcome crashAndRecover(Demo demo, Design design, long transfers) throws IOException {
    OptionalLong killedAt;
    try (ProgressBar bar = output.progress("running, slowly enough to be killed", transfers)) {
      killedAt = demo.crash(design, bar::update);
    }
    killedAt.ifPresentOrElse(
        at -> say("  Killed its JVM with SIGKILL at transfer %,d.", at),
        () -> say("  It finished before it could be killed. Give it more --hops."));
    BankResult result;
    try (ProgressBar bar = output.progress("recovering", transfers)) {
      result = demo.recover(design, bar::update);
    }
    say(
        "  A new JVM resumed at transfer %,d and ran until no account had work left.",
        result.resumedAt());
    return new Outcome(result, killedAt.isPresent() ? 1 : 0);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
  private void say(String format, Object... values) {
    output.say(String.format(Locale.ROOT, format, values));
  }
}
