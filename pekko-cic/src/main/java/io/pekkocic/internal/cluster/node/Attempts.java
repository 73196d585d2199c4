package io.pekkocic.internal.cluster.node;

import io.pekkocic.CheckpointException;
import io.pekkocic.internal.cluster.wire.Frame;
import io.pekkocic.internal.commit.CommitParts;
import io.pekkocic.internal.roster.GroupServices;
import io.pekkocic.internal.settings.Clock;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.MemberChange;
import io.pekkocic.internal.store.NodeStore;
import io.pekkocic.internal.store.layers.Layer;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * This node's side of the coordinator's attempts: it writes its part, and learns if that counts.
 */
final class Attempts {
  /** What the rest of the node needs to hear. */
  interface Listener {
    /** The node has judged a cut, and found these obstacles of its own. */
    void judged(List<BooleanSupplier> obstacles);

    void writeFailed(CheckpointException cause);

    /** An attempt has had its outcome. */
    void ended();
  }

  private final Tenancy node;
  private final Undoing undoing;
  private final GroupServices group;
  private final CommitParts parts;
  private final Links links;
  private final Listener listener;

  private Frame.@Nullable Prepare asked;
  private boolean writing;
  private long proposals;
  private long storedProposal;

  // The node's part of the latest attempt, unless that is empty.
  private long attempt;
  private @Nullable Proposal proposal;
  private NodeStore.@Nullable Write write;
  private @Nullable List<Layer> layers;
  private long proposedAt;

  Attempts(Tenancy node, Undoing undoing, Listener listener) {
    this.node = node;
    this.undoing = undoing;
    group = node.group();
    parts = node.parts();
    links = node.links();
    this.listener = listener;
  }

  void prepare(Frame.Prepare prepare) {
    asked = prepare;
  }

  /** Answers the coordinator, unless a write that it has given up on is still under way. */
  void proceed() {
    Frame.Prepare prepare = asked;
    if (prepare == null || writing) {
      return;
    }
    asked = null;
    attempt = prepare.attempt();
    Selection selection = Selection.of(prepare.cut(), node, undoing.doomed());
    listener.judged(selection.obstacles());
    if (!selection.leftOut().isEmpty()) {
      withdraw();
      links.tell(new Frame.Refused(attempt, selection.leftOut()));
    } else if (proposal != null && proposal.selection.hasSameIntervalsAs(selection)) {
      tellPrepared();
    } else {
      withdraw();
      if (selection.own().isEmpty()
          && selection.remote().isEmpty()
          && oldestLoose() == Clock.NEVER) {
        links.tell(new Frame.Prepared(attempt, true, null));
      } else {
        propose(selection);
      }
    }
  }

  private void propose(Selection selection) {
    Proposal made = new Proposal(selection, parts.unstored(), node.members());
    proposal = made;
    proposals++;
    proposedAt = group.now();
    List<MemberChange> changes = made.changes(node.services());
    if (changes.isEmpty()) {
      tellPrepared();
      return;
    }
    write = node.store().write(changes);
    writing = true;
    group.report().writingSince(proposedAt);
    node.jobs()
        .run(NodeServices.Job.WRITE, write::run, done -> written(made, done), e -> failed(made, e));
  }

  private void written(Proposal made, List<Layer> written) {
    writeEnded();
    if (proposal == made) {
      layers = written;
      tellPrepared();
    }
  }

  private void failed(Proposal made, Exception cause) {
    writeEnded();
    CheckpointException reported = group.report().commitFailed(cause);
    if (proposal == made) {
      withdraw();
      listener.writeFailed(reported);
    }
  }

  private void writeEnded() {
    writing = false;
    group.report().writingSince(Clock.NEVER);
  }

  private void tellPrepared() {
    Frame.Share share =
        write == null || layers == null ? null : new Frame.Share(layers, write.horizon());
    links.tell(new Frame.Prepared(attempt, false, share));
  }

  /** Notes that this attempt counts, and that no later one that the node has heard of ever will. */
  void decided(long counts, long line) {
    if (proposal != null && attempt == counts) {
      long bytes = write == null ? 0 : write.confirm();
      List<Runnable> held = proposal.commit(parts.frontier(), parts.retention(), node.outbox());
      storedProposal = proposals;
      forget();
      listener.ended();
      group
          .report()
          .committed(
              new LineStore.Receipt(line, bytes), Duration.ofNanos(group.now() - proposedAt));
      group.release(held, List.of());
    } else {
      abort();
    }
  }

  void abort() {
    asked = null;
    withdraw();
    listener.ended();
  }

  private void withdraw() {
    if (proposal != null) {
      proposal.withdraw();
      forget();
    }
  }

  private void forget() {
    proposal = null;
    write = null;
    layers = null;
  }

  /** Returns when the oldest unstored change began that no interval stands for, or never. */
  long oldestLoose() {
    return Math.min(
        parts.unstored().oldest(), proposal == null ? Clock.NEVER : proposal.oldestLoose());
  }

  /** Returns a test of whether the changes so far that no interval stands for are stored. */
  BooleanSupplier looseChangesStored() {
    long before = proposals;
    return () -> storedProposal > before || oldestLoose() == Clock.NEVER;
  }
}
