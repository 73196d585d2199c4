package io.pekkocic.acceptance.simulation;

import io.pekkocic.SetAsideMessage;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.rollback.Quarantine;
import io.pekkocic.internal.roster.Endpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Does to one process what the world outside the group does, and checks the answers. */
final class Operator {
  private record Input(Message message, SimActor actor) {}

  private final World world;
  private final Journal journal;
  private final SimProcess process;
  private final List<Input> inputs = new ArrayList<>();
  private final List<CompletableFuture<Void>> commits = new ArrayList<>();
  private boolean shuttingDown;

  Operator(World world, Journal journal, SimProcess process) {
    this.world = world;
    this.journal = journal;
    this.process = process;
  }

  void tell() {
    SimActor actor = process.actorOf(world.oneOf(journal.topLevel()));
    if (actor != null && !actor.isTerminated()) {
      Message message = journal.newMessage(null, actor.life, world.plan.hops);
      inputs.add(new Input(message, actor));
      actor.enqueue(new Letter(message, null, null));
    }
  }

  void stopMember() {
    SimActor actor = process.actorOf(world.oneOf(journal.topLevel()));
    if (actor != null) {
      actor.stop();
    }
  }

  void commit() {
    commit(new CompletableFuture<>());
  }

  void shutDown() {
    if (!shuttingDown) {
      shuttingDown = true;
      CompletableFuture<Void> last = new CompletableFuture<>();
      process.keeper.setFinalCommit(last);
      commit(last);
      var unused =
          last.whenComplete(
              (stored, failure) -> {
                world.markIf(failure == null, Mark.CLEAN_SHUTDOWN);
                process.crashSoon();
              });
    }
  }

  private void commit(CompletableFuture<Void> stored) {
    world.trace(shuttingDown ? "commit, while shutting down" : "commit");
    List<Work> covered = journal.ofThisProcess().stream().filter(Work::isAtRisk).toList();
    // At shutdown, input is waited for only a while, and none is handled afterwards.
    List<Input> told = shuttingDown ? List.of() : List.copyOf(inputs);
    List<Endpoint> starting =
        process.actors().stream()
            .filter(SimActor::isStartingWithMail)
            .<Endpoint>map(actor -> actor)
            .toList();
    commits.add(stored);
    var unused = stored.thenRun(() -> world.after(0, checkCommit(covered, told)));
    process.thread.postUrgent(() -> process.keeper.commit(stored, starting));
  }

  /** Looks now, and returns the verdict: a future would swallow it. */
  private Runnable checkCommit(List<Work> covered, List<Input> told) {
    world.mark(Mark.COMMIT_COMPLETED);
    List<Object> missing = new ArrayList<>();
    covered.stream().filter(Work::isAtRisk).forEach(missing::add);
    told.stream()
        .filter(input -> !input.actor().isTerminated() && !isSettled(input.message()))
        .forEach(input -> missing.add(input.message()));
    return () -> world.check(missing.isEmpty(), "a commit completed without %s", missing);
  }

  private boolean isSettled(Message input) {
    return input.receiptIsStored || input.waived || input.retried || process.lines.holds(input);
  }

  /** Retries or drops a message that is set aside, if there is one. */
  void settleSetAside() {
    process.thread.postUrgent(
        () -> {
          Quarantine quarantine = process.keeper.quarantine();
          List<SetAsideMessage> all = quarantine.list();
          if (all.isEmpty()) {
            return;
          }
          SetAsideLetter aside = (SetAsideLetter) world.oneOf(all);
          Message message = journal.messageIn(aside.letter().content());
          world.trace("the operator settles %s", message);
          if (world.chance(0.7)) {
            world.mark(Mark.SET_ASIDE_RETRIED);
            message.kind = Message.Kind.PLAIN;
            message.retried = true;
            message.failuresInThisProcess = 0;
            quarantine.retry(aside.id());
          } else {
            world.mark(Mark.SET_ASIDE_DROPPED);
            message.waived = true;
            quarantine.drop(aside.id());
          }
          commit();
        });
  }

  void checkAllAnswered() {
    for (CompletableFuture<Void> commit : commits) {
      world.check(
          commit.isDone() && !commit.isCompletedExceptionally(), "a commit never completes");
    }
    for (Input input : inputs) {
      world.check(isSettled(input.message()), "%s is never handled", input.message());
    }
  }
}
